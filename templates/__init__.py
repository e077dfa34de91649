"""A small document model, and its LaTeX, Typst, HTML and terminal forms."""
