"""Test a program for the allocation problem, knowing nothing but its command.

`verdict` has the two halves. First the program is understood, in `understanding`:

    samples     tiny tables, whose numbers cannot be mistaken for each other
    candidates  the ways to send them: layouts, files, and the orders of a function's arguments
    patterns    where a value or a plan may stand in a reply; `prose` tries them on the replies
    paths       the same for what a function returns
    places      which of those places hold them, and whether the program is understood at all

Then it is tested, in `examination`:

    limits      the record of a limit, and the sending of cases
    sizes       the largest tables that it takes
    kinds       plain tables, and the kinds beyond them
    wording     the report, as text and as JSON

A way of talking is chosen because it makes sense of the replies, never because it lets them pass.
So a plan is recognised by its shape, and is then judged whether it is right or not.
"""
