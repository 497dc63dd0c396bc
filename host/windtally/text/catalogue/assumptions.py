"""The words for the assumptions behind a result: a name and a value for each."""

from windtally.text.messages import Catalogue

MESSAGES: Catalogue = {}
