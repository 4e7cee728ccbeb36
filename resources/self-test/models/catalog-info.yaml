apiVersion: backstage.io/v1alpha1
kind: Component
metadata: {name: shop}
spec: {dependsOn: ["resource:database"]}
---
apiVersion: backstage.io/v1alpha1
kind: Resource
metadata: {name: database}
