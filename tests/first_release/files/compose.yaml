# A small web shop. Only the names and the dependencies matter to an import.
x-backend: &backend
  restart: unless-stopped
  depends_on:
    database:
      condition: service_healthy
    cache:
      condition: service_started

services:
  proxy:
    image: nginx
    depends_on: [storefront, checkout]
  storefront:
    <<: *backend
    build: ./storefront
  checkout:
    <<: *backend
    build: ./checkout
  database:
    image: postgres
  cache:
    image: redis
