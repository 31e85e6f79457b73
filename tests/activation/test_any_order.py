"""Messages in any order, with duplicates and sweeps between them, leave a consistent record."""

from datetime import timedelta
from itertools import combinations

import pytest
from django.db import transaction
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, precondition, rule, run_state_machine_as_test

from activation import models, queries
from tests.support.live import MINUTE, T, codes, send, sweep
from tests.support.market import QUARTER, A, B, at

SCOPES = {"X": (at(T), (A,), 2), "Y": (at(T) + QUARTER, (A, B), 1), "Z": (at(T), (B,), 1)}


@pytest.mark.django_db
def test_the_record_stays_consistent(market, clock):
    market.point(A, B)
    market.fixed("FSP-A", "Viewer")

    class Sender(RuleBasedStateMachine):
        def __init__(self):
            super().__init__()
            self.undo, self.now, self.sent, self.accepted = transaction.savepoint(), at(T) - 10 * MINUTE, [], []
            clock(self.now)

        @initialize(reference=st.sampled_from("XZ"))
        def announce(self, reference):
            self.notify(reference, 0, 1)

        @rule(reference=st.sampled_from("XYZ"), kind=st.integers(0, 2), mw=st.integers(0, 2))
        def notify(self, reference, kind, mw):
            start, eans, quarters = SCOPES[reference]
            arguments = (kind, dict.fromkeys(eans, (1, mw)[-quarters:]), reference, start)
            answer = send(market, *arguments, idempotencyKey=str(len(self.sent)))
            self.sent.append((arguments, answer))
            if not codes(answer):
                self.accepted.append((self.now, *arguments))

        @precondition(lambda self: self.sent)
        @rule(data=st.data())
        def repeat(self, data):
            index = data.draw(st.integers(0, len(self.sent) - 1))
            arguments, answer = self.sent[index]
            assert send(market, *arguments, idempotencyKey=str(index)) == answer

        @rule(minutes=st.sampled_from([2, 5, 8, 13, 15]), swept=st.booleans())
        def wait(self, minutes, swept):
            self.now += MINUTE * minutes
            clock(self.now)
            if swept:
                sweep()

        def expected_table(self, instant):
            latest = {
                reference: (volumes, start) for when, _, volumes, reference, start in self.accepted if when <= instant
            }
            table = {}
            for volumes, start in latest.values():
                for index, column in enumerate(zip(*volumes.values(), strict=True)):
                    mw, limit = table.get(start + QUARTER * index, (0, 0))
                    table[start + QUARTER * index] = (mw + sum(column), limit + 10 * len(column))
            return table

        def teardown(self):
            try:
                clock(self.now + timedelta(hours=2))
                sweep()
                self.check()
            finally:
                transaction.savepoint_rollback(self.undo)

        def check(self):
            assert models.Notification.objects.count() == len(self.sent)
            activations = list(models.Activation.objects.all())
            for one, other in combinations(activations, 2):
                assert not (set(one.points) & set(other.points) and set(one.period.starts) & set(other.period.starts))
            for activation in activations:
                its = [message for message in self.accepted if message[3] == activation.reference]
                assert [kind for _, kind, *_ in its].count(0) == 1
                effective = queries.effective(activation)
                assert effective.version == len(its)
                assert (effective.volumes.watts // 10**6).tolist() == [list(mw) for mw in its[-1][2].values()]
                in_time = {kind for when, kind, *_ in its if kind != 1 or when <= activation.start_at + 3 * MINUTE}
                assert {int(missing.type) for missing in activation.missing.all()} == {1, 2} - in_time
            tables = {table.due_at: table for table in models.BrpNotification.objects.order_by("version")}
            assert len(tables) >= 3
            for due_at, table in tables.items():
                assert {row.start: (row.mw, row.max_up_mw) for row in table.rows()} == self.expected_table(due_at)

    run_state_machine_as_test(Sender, settings=settings(max_examples=12, stateful_step_count=16))
