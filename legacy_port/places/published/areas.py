"""Areas' codes and names, so that files from different publishers can be joined.

A county's code is its five-digit FIPS code, and a state's ends in 000. Other census areas keep their whole GEO_ID,
since a metropolitan area's five digits may be a county's too. An area that has only a name is known by that.
"""

import re

NATION = "00000"
UNNAMED = "the area"
"""The code of the one area in a table that does not say which it is."""

STATES = {
    "01": ("AL", "Alabama"), "02": ("AK", "Alaska"), "04": ("AZ", "Arizona"), "05": ("AR", "Arkansas"),
    "06": ("CA", "California"), "08": ("CO", "Colorado"), "09": ("CT", "Connecticut"), "10": ("DE", "Delaware"),
    "11": ("DC", "District of Columbia"), "12": ("FL", "Florida"), "13": ("GA", "Georgia"), "15": ("HI", "Hawaii"),
    "16": ("ID", "Idaho"), "17": ("IL", "Illinois"), "18": ("IN", "Indiana"), "19": ("IA", "Iowa"),
    "20": ("KS", "Kansas"), "21": ("KY", "Kentucky"), "22": ("LA", "Louisiana"), "23": ("ME", "Maine"),
    "24": ("MD", "Maryland"), "25": ("MA", "Massachusetts"), "26": ("MI", "Michigan"), "27": ("MN", "Minnesota"),
    "28": ("MS", "Mississippi"), "29": ("MO", "Missouri"), "30": ("MT", "Montana"), "31": ("NE", "Nebraska"),
    "32": ("NV", "Nevada"), "33": ("NH", "New Hampshire"), "34": ("NJ", "New Jersey"), "35": ("NM", "New Mexico"),
    "36": ("NY", "New York"), "37": ("NC", "North Carolina"), "38": ("ND", "North Dakota"), "39": ("OH", "Ohio"),
    "40": ("OK", "Oklahoma"), "41": ("OR", "Oregon"), "42": ("PA", "Pennsylvania"), "44": ("RI", "Rhode Island"),
    "45": ("SC", "South Carolina"), "46": ("SD", "South Dakota"), "47": ("TN", "Tennessee"), "48": ("TX", "Texas"),
    "49": ("UT", "Utah"), "50": ("VT", "Vermont"), "51": ("VA", "Virginia"), "53": ("WA", "Washington"),
    "54": ("WV", "West Virginia"), "55": ("WI", "Wisconsin"), "56": ("WY", "Wyoming"), "72": ("PR", "Puerto Rico"),
}  # fmt: skip
_STATE_CODES = {word.casefold(): code for code, words in STATES.items() for word in words}

RENAMED = {"12025": "12086", "46113": "46102", "02270": "02158"}
"""Counties that took a new code with a new name, and kept their bounds: Dade, Shannon and Wade Hampton."""

_GEO_ID = re.compile(r"(\d{3})\w{2,4}US(\w*)", re.ASCII)
_KIND_OF_COUNTY = re.compile(r" (county/city|county|parish|city and borough|borough|census area|municipality)$")


def area_code(text: str) -> str:
    """The code for a FIPS code with or without its leading zero, a GEO_ID, or a name."""
    text = text.strip(' "')
    if found := _GEO_ID.fullmatch(text):
        level, digits = found.groups()
        if level in ("010", "040", "050") and "00US" in text:  # the nation, a state or a county, and not its rural part
            return digits.ljust(5, "0")
        return text
    if text.isascii() and text.isdigit():
        return text.zfill(5)
    return text


def digits_of(code: str) -> str:
    """The digits of a code, or nothing if the area has only a name."""
    if found := _GEO_ID.fullmatch(code):
        code = found[2]
    return code if code.isascii() and code.isdigit() else ""


def is_state(code: str) -> bool:
    """Whether a code is a whole state's."""
    return code[2:] == "000" and code[:2] in STATES


def is_within(code: str, whole: str) -> bool:
    """Whether an area is part of the nation or of a state. No other nesting can be told from the codes."""
    if code in (whole, NATION):
        return False
    if whole == NATION:
        return True
    if not digits_of(code):  # it has only a name, such as Cook County, Illinois
        return is_state(whole) and without_state(code)[1] == whole[:2]
    return is_state(whole) and code[:2] == whole[:2] and len(code) == 5 and code.isdigit()


def state_named(name: str) -> str | None:
    """The code of the state or nation that has this name."""
    if name.casefold() == "united states":
        return NATION
    if len(name) > 2 and name.casefold() in _STATE_CODES:
        return _STATE_CODES[name.casefold()] + "000"
    return None


def without_state(name: str) -> tuple[str, str]:
    """A name such as ``Loudon County, TN`` without its state, and that state's two digits if it has one."""
    name = name.rstrip("* ")
    county, _, state = name.rpartition(", ")
    if county and state.casefold() in _STATE_CODES:
        return county, _STATE_CODES[state.casefold()]
    return name, ""


def name_key(name: str) -> str:
    """A county's name as it is compared: ``Loudon County, Tennessee`` and ``LOUDON`` are the same."""
    return _KIND_OF_COUNTY.sub("", without_state(name)[0].casefold())
