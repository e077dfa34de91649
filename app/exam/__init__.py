"""An exam: its file, the drawing of its papers, and the folder that keeps them."""
