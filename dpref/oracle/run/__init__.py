"""A case → a request → a program → a reply → an outcome."""
