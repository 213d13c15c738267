"""Whether digits could be dialled, by libphonenumber's metadata. It loads on first use."""

import re

# By country code: how a number is written at home, mostly a mobile one. The group leaves out the
# trunk prefix. Bare digits that fit none of these never reach the library.
_NATIONAL_FORMS = {
    1: re.compile(r"1?([2-9]\d{9})"),
    33: re.compile(r"0([1-9]\d{8})"),
    34: re.compile(r"([67]\d{8})"),
    39: re.compile(r"(3\d{9})"),
    49: re.compile(r"0(1[5-7]\d{8,9})"),
    52: re.compile(r"([2-9]\d{9})"),
    55: re.compile(r"([1-9]{2}9\d{8})"),
    91: re.compile(r"0?([6-9]\d{9})"),
    351: re.compile(r"(9[1236]\d{7})"),
}
_WITH_COUNTRY_CODE = re.compile(r"(3[349]|351|4[49]|5[25]|61|91|234)(\d{9,11})")


def is_international(digits: str) -> bool:
    """Whether the digits after a "+" have a country code, and a length that it allows."""
    import phonenumbers

    try:
        return phonenumbers.is_possible_number(phonenumbers.parse(f"+{digits}"))
    except phonenumbers.NumberParseException:
        return False


def is_national(digits: str) -> bool:
    """Whether the digits are a valid number in a main country of the seven languages."""
    if (match := _WITH_COUNTRY_CODE.fullmatch(digits)) and _is_valid(int(match[1]), match[2]):
        return True
    matches = ((code, form.fullmatch(digits)) for code, form in _NATIONAL_FORMS.items())
    return any(_is_valid(code, match[1]) for code, match in matches if match)


def _is_valid(country_code: int, national: str) -> bool:
    import phonenumbers

    return phonenumbers.is_valid_number(phonenumbers.PhoneNumber(country_code, int(national)))
