"""A node's failure logic, simplified and split into independent modules."""
