"""The errors that a user can put right."""

from windtally.facts import Note


class UserError(Exception):
    """Bad input. The message names the file, the place and the cure; the command line exits with 2.

    `notes` are what the calculation had found until then. They are worded after the message.
    """

    def __init__(self, *args: object, notes: tuple[Note, ...] = ()) -> None:
        super().__init__(*args)
        self.notes = notes


class NoRecordsError(UserError):
    """A site, or the period asked for, holds nothing to analyse."""
