"""The words of the templates. They are here so that they are extracted for translation."""

from perno.templates.text import _

LANGUAGE_NAMES = {"en": "English", "it": "Italiano"}

TOPICS = {
    "linear": _("Linear programming"),
    "duality": _("Duality and sensitivity"),
    "integer": _("Integer programming"),
    "graphs": _("Graphs"),
}

STYLES = {
    "tableau": _("Tableau, objective row on top"),
    "min-tableau": _("Tableau for min, objective row at the bottom"),
    "dictionary": _("Dictionary of equations"),
    "rows": _("Bases of rows: Ax ≤ b with x free"),
}

WORDS = {
    "site": _("Practise operations research"),
    "promise": _("Work an exercise as you would on paper, and see exactly where it went wrong."),
    "topics": _("Topics"),
    "choose_topic": _("Choose a topic"),
    "level": _("Level"),
    "style": _("Your course's notation"),
    "resume": _("Carry on with:"),
    "have_code": _("Have a code from a practice sheet?"),
    "open": _("Open"),
    "own": _("My own problem"),
    "own_promise": _("Paste a problem from a textbook or a past exam, to try it or see it solved."),
    "problem": _("The problem"),
    "problem_how": _(
        "The objective, then one constraint a line. Add lines such as “x1, x2 integer”, "
        "“x3 binary” or “x3 free” where they apply."
    ),
    "others_how": _(
        "For an inverse, type one row of the matrix a line; for a graph, one edge a line, "
        "as in A B 4."
    ),
    "practise": _("What to practise"),
    "any_topic": _("Whichever method suits it"),
    "try": _("Try it myself"),
    "solve": _("See it solved"),
    "skip": _("Skip to the content"),
    "your_work": _("Your work"),
    "check": _("Check"),
    "check_step": _("Check this step"),
    "check_so_far": _("Check the steps so far"),
    "check_all": _("Check everything"),
    "hint": _("Hint"),
    "no_hint": _("There are no more hints for this part."),
    "as_text": _("Type as text"),
    "as_boxes": _("Use the boxes"),
    "stays_text": _("The boxes cannot hold this as it is typed, so it stays as text."),
    "step": _("Step {number}", number=""),
    "add_step": _("Add a step"),
    "add_child": _("Add a child"),
    "remove": _("Remove"),
    "undo": _("Undo"),
    "next_cell": _("Next cell"),
    "grid_keys": _("Move with the arrow keys or Enter. You can paste from a spreadsheet."),
    "step_keys": _("Enter in the last box adds a step; Ctrl+Enter checks this one."),
    "read_as": _("Read as:"),
    "how_read": _("How this was read"),
    "total": _("Your score"),
    "full_marks": _("Full marks. Well done!"),
    "solution": _("Worked solution"),
    "show_solution": _("Show the worked solution"),
    "answers": _("Answers that earn full marks"),
    "another": _("Another like this"),
    "code": _("Code of this exercise"),
    "kept": _("Your work is kept in this browser."),
    "offline": _("The site did not answer. Your work is safe: try again."),
    "sorry": _("That did not work"),
    "details": _("Details"),
    "tones": {"right": _("Right:"), "wrong": _("Mistake:"), "note": _("Note:")},
    "verdicts": {
        "correct": _("correct"),
        "follow-through": _("right, given your earlier work"),
        "partial": _("partly right"),
        "wrong": _("not right yet"),
        "blank": _("no answer"),
        "unclear": _("could not be read"),
        "so-far": _("right so far"),
        "look-again": _("there is a mistake to fix"),
    },
}
