"""One module for each kind of exercise; stories, course styles and sample exams."""
