services:
  shop:
    depends_on: [database]
  database:
    image: postgres
