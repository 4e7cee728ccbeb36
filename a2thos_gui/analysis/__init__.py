"""The guarantee (simplex), the expected figure (BDD), cut sets and sensitivity."""
