"""All that one role gets to see in one history."""

from dataclasses import dataclass

from tests.confidentiality import histories
from tests.confidentiality.answers import betrayed, differences, plain
from tests.confidentiality.cast import may_see
from tests.confidentiality.pages import Visitor
from tests.confidentiality.probes import Probes
from tests.confidentiality.walker import Walker
from toe.core.database import rehearsal


@dataclass
class Sight:
    walker: Walker
    visitor: Visitor
    probes: Probes
    #: By question: from the API, the pages and the webhooks, in the changed history and in the plain one.
    answers: dict
    plain_answers: dict

    @property
    def changed_answers(self):
        once = self.walker.asked_once - self.plain_answers.keys()
        return differences(self.plain_answers, {key: one for key, one in self.answers.items() if key not in once})

    @property
    def telling_probes(self):
        return differences(self.probes.absent, self.probes.hidden)

    @property
    def secrets(self):
        role = self.walker.role
        kinds = [f"It came across a {kind}." for kind in self.walker.ids if not may_see(role, kind)]
        return [*betrayed(role, self.answers | self.probes.hidden).values(), *kinds]


def _calls(world, role):
    return {"webhooks": "\n".join(sorted(map(plain, world.call_webhooks(role.code))))}


def look(world, role, fields=None, routes=None, mutations=None):
    """Everything, unless the root fields, routes or mutations are listed."""
    with rehearsal():
        histories.enter(world, role)
        walker = Walker(role).walk(fields)
        probes = Probes(walker)
        visitor = Visitor(walker).visit(probes, routes)
        if fields is None:
            probes.nodes()
        probes.filters(fields)
        probes.mutations(mutations)
        answers = walker.answers | visitor.answers | _calls(world, role)
    with rehearsal():
        histories.enter(world)
        again = Walker(role, walker.foreign).walk(fields)
        plain_answers = again.answers | Visitor(again).visit(None, routes).answers | _calls(world, role)
    return Sight(walker, visitor, probes, answers, plain_answers)
