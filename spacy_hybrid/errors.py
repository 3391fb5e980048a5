"""The exceptions that a user can cause, and so can mend."""

from __future__ import annotations


class HybridError(Exception):
    """The root of every error that this package raises on purpose. Catch it to catch them all."""


class LocatedError(HybridError):
    """A mistake at a known place in a file. It prints as `file:line:column: cause`."""

    def __init__(self, cause: str, file: str, line: int, column: int = 0, excerpt: str = "") -> None:
        """Each argument becomes an attribute of the same name.

        Args:
            cause: What is wrong.
            file: The name of the file.
            line: The number of the line, from 1.
            column: The number of the character in that line, from 1. 0 means the whole line.
            excerpt: The text of the line, which is printed with a caret under the column.
        """
        super().__init__(cause, file, line, column, excerpt)
        self.cause, self.file, self.line, self.column, self.excerpt = cause, file, line, column, excerpt

    def __str__(self) -> str:
        if not self.column:
            return f"{self.file}:{self.line}: {self.cause}"
        message = f"{self.file}:{self.line}:{self.column}: {self.cause}"
        if not self.excerpt:
            return message
        shown = self.excerpt.replace("\t", " ")
        return f"{message}\n    {shown}\n    {' ' * (self.column - 1)}^"


class GrammarError(LocatedError):
    """A mistake in a grammar file. `file`, `line` and `column` say where it is, and `cause` what it is."""


class GrammarWarning(UserWarning):
    """Something in a grammar that is allowed but is probably a mistake, or a rule that had to be stopped."""


class InputWarning(UserWarning):
    """Something in the input that was passed over, such as a tag that the grammar does not know."""


class InputError(LocatedError):
    """A mistake in a file to be analysed: text, a treebank or a Constraint Grammar stream.

    `file`, `line` and `column` say where it is, and `cause` what it is.
    """
