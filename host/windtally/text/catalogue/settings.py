"""The words for what is questioned in `site.toml`."""

from windtally.text.messages import Catalogue, message

MESSAGES: Catalogue = {
    "unit_in_doubt": message(
        "In site.toml, {key} has {value:g}, which is read as {value:g} {read_as}. That is unusually high. If "
        'you meant {value:g} {us_unit}, change the key to {us_key}. If it is right, write "{value:g} '
        '{read_as}" to end this warning.'
    ),
}
