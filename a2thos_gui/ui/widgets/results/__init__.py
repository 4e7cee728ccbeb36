"""What the tabs below the canvas are made of."""
