apiVersion: backstage.io/v1alpha1
kind: Component
metadata:
  name: Orders
  title: Bestellübersicht
spec:
  owner: sales
  dependsOn:
    - resource:orders-db
    - component:billing/invoices
  consumesApis: [maps]
---
apiVersion: backstage.io/v1alpha1
kind: Resource
metadata:
  name: Orders-DB
spec:
  owner: sales
---
apiVersion: backstage.io/v1alpha1
kind: Resource
metadata:
  name: queue
  namespace: billing
spec:
  owner: finance
  providesApis: [default/maps]
  dependencyOf:
    - component:invoices
    - Component:default/orders
---
apiVersion: backstage.io/v1alpha1
kind: Component
metadata:
  name: invoices
  namespace: billing
---
apiVersion: backstage.io/v1alpha1
kind: Group
metadata:
  name: sales
