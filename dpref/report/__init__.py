"""The result and the working as plain records, and text, Markdown and HTML made from those."""
