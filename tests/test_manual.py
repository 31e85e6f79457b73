"""The manual's examples run, and its lists are complete."""

import json
import re
from pathlib import Path

from django.utils import timezone

from tests.support.live import sweep
from tests.support.receiver import Receiver
from toe.market.parameters import MEANINGS, Parameters
from toe.parties.models import EventType, Webhook
from toe.parties.operations import webhooks
from toe.tables.kinds import export_kinds, import_kinds

DOCS = Path(__file__).parents[1] / "docs"
EXAMPLE = r"<!-- (\S+) at ([\d:T-]+)(.*?) -->\n```graphql\n(.*?)```\n```json\n(.*?)```"


def test_the_integration_guide(market, clock, settings):
    guide = (DOCS / "integration.md").read_text()
    examples = re.findall(EXAMPLE, guide, re.DOTALL)
    assert len(examples) == guide.count("```graphql")
    market.point(grid="distribution", dso="DSO-1")
    market.meter("2025-03-10", "2025-03-18", 20)
    settings.WEBHOOKS_ALLOW_PRIVATE = True
    with Receiver() as receiver:
        secret = market.do("BRP-1", "registerWebhook", "secret", url=receiver.address)["secret"]
        for code, instant, once_published, query, answer in examples:
            clock(instant)
            sweep()
            if once_published:
                market.settle(publish=True)
            assert market.ask(code, query) == json.loads(answer)
        webhooks.deliver_next(Webhook.objects.get().pk, at=timezone.now())
    ((_, headers, body, _),) = receiver.calls
    names = {"secret": secret, "headers": headers, "body": body}
    exec(re.search("```python\n(.*?)```", guide, re.DOTALL)[1], names)
    assert names["event"]["type"] == "TABLE_DUE"
    assert [kind.name for kind in EventType if f"| `{kind.name}` |" not in guide] == []


def test_every_parameter_stands_in_the_manual_with_its_default():
    page, defaults = (DOCS / "rules.md").read_text(), Parameters().as_texts()
    assert [
        name for name, meaning in MEANINGS.items() if f"| `{name}` | {defaults[name]} | {meaning} |" not in page
    ] == []


def test_every_kind_of_file_stands_in_the_manual():
    page = (DOCS / "files.md").read_text()
    assert [kind for kind in (*import_kinds(), *export_kinds()) if f"`{kind}`" not in page] == []
