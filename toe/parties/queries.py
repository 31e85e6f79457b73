from toe.core.faults import RefusedError
from toe.market.errors import ErrorCode
from toe.market.values import quoted
from toe.parties.models import Party


def party_with_code(code: str, field: str = "") -> Party:
    party = Party.objects.filter(code=code).first()
    if party is None:
        raise RefusedError.because(f"There is no party {quoted(code)}.", field, ErrorCode.NOT_FOUND)
    return party


def codes() -> dict[int, str]:
    """Every party's code by its id."""
    return dict(Party.objects.values_list("pk", "code"))
