"""Making answers comparable and searchable, and the two checks on them."""

import base64
import difflib
import json
import re

from tests.confidentiality.cast import SECRETS

#: The Base64 of `["`, with which every id and cursor starts.
_ENCODED = re.compile(r"Wy[IJ][\w-]{6,}")
_RANDOM = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")


def _decoded(match):
    return base64.urlsafe_b64decode(match[0] + "==").decode(errors="replace").replace('"', "'")


def plain(answer):
    """As text, with ids and cursors decoded, since a party can do that too, and random ids blanked."""
    text = answer if isinstance(answer, str) else json.dumps(answer, separators=(",\n", ": "))
    return _RANDOM.sub("<random>", _ENCODED.sub(_decoded, text))


def differences(expected, found):
    """For two mappings from a question to its plain answer: a description of each that is answered otherwise."""
    described = []
    for question in expected | found:
        one, other = (answers.get(question, "<not asked>") for answers in (expected, found))
        if one != other:
            lines = list(difflib.unified_diff(one.splitlines(), other.splitlines(), n=1, lineterm=""))
            described.append("\n".join([question, *(line[:300] for line in lines[2:14])]))
    return described


def betrayed(role, answers):
    """Each secret that the role may not know, with a question whose answer holds it."""
    found = {}
    for secret in (secret for secret, roles in SECRETS.items() if role not in roles):
        for question, answer in answers.items():
            if (place := answer.find(secret)) >= 0:
                found.setdefault(secret, f"{question}: {answer[max(place - 80, 0) : place + 80]}")
    return found
