"""The words for the actions that are advised: what to do, and why."""

from windtally.text.messages import Catalogue

MESSAGES: Catalogue = {}
