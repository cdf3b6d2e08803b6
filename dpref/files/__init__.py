"""Problems, answers and typed tables, to and from records."""
