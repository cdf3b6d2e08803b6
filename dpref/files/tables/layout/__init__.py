"""From cells to the layout of the table among them."""
