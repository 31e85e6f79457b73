import pytest
from django.db import DatabaseError, connection, transaction
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from settlement import models, tasks
from settlement.operations import runs, steps
from settlement.queries import verification
from tests.support.market import STAFF, A, B, C, at, column, ean, finish
from toe.core.database import rehearsal
from toe.core.faults import RefusedError
from toe.market.time import Month

RESULTS = ("delivered-volumes", "perimeter-corrections", "transfer-volumes")


def start():
    return runs.start(Month.parse("2025-03"), actor=STAFF, at=timezone.now())


def publish(run, accept_gaps=False):
    runs.publish(run, accept_gaps=accept_gaps, actor=STAFF, at=timezone.now())


def test_corrections_and_transfers(month):
    month.settle()
    assert [(row["brp"], row["role"], row["mw"]) for row in month.export("perimeter-corrections", "2025-03")] == [
        ("BRP-1", "source", "-3"), ("BRP-1", "source", "-7"),
        ("BRP-2", "source", "-3"), ("BRP-2", "source", "-3"),
        ("BRP-F", "fsp", "3"), ("BRP-F", "fsp", "7"),
        ("FSP-B", "fsp", "3"), ("FSP-B", "fsp", "3"),
    ]  # fmt: skip
    rows = month.export("transfer-volumes", "2025-03", code="SUP-2")
    assert [(row["fsp"], row["up_mw"], row["down_mw"]) for row in rows] == [("FSP-A", "0", "-2"), ("FSP-A", "1", "0")]


def test_the_injection_part_is_what_lies_below_zero(market):
    market.point(max_up_mw=4)
    market.meter("2025-03-10", "2025-03-19", lambda local: 3 if local.minute == 0 else -1)
    market.readings({"2025-03-19T17:00": -5, "2025-03-19T17:15": 2})
    market.activate("2025-03-19T17:00", {A: [1, 1]})
    market.settle()
    names = ("up_mw", "up_injection_mw", "down_mw", "down_injection_mw")
    assert [tuple(row[name] for name in names) for row in market.export("transfer-volumes", "2025-03")] == [
        ("4", "1", "0", "0"),
        ("0", "0", "-3", "-1"),
    ]


def test_only_the_regime_toe_is_settled(month):
    month.load("pass-throughs", {"ean": A})
    month.load("opt-outs", {"supplier": "SUP-2"})
    assert set(column(month.lines(), "ean")) == {C}


def test_a_month_without_activations_settles_to_nothing(market):
    run = market.settle(publish=True)
    assert (run.status, [market.export(kind, "2025-03") for kind in RESULTS]) == ("published", [[], [], []])


def test_a_later_run_recalculates_only_what_changed_and_equals_a_full_one(month):
    month.settle()
    month.readings({"2025-03-19T17:00": 16})
    month.load("pass-throughs", {"ean": B, "supplier": "SUP-2"})
    second, full = month.settle(), month.settle(recalculate_all=True)
    assert list(models.Delivery.objects.filter(run=second).values_list("point__ean", flat=True)) == [A]
    assert models.Delivery.objects.filter(run=full).count() == 2
    assert second.counts == full.counts == {"deliveries": 2, "settled": 4}
    for kind in RESULTS:
        assert month.export(kind, "2025-03", 2) == month.export(kind, "2025-03", 3) != month.export(kind, "2025-03", 1)


@pytest.mark.parametrize("gap", ["no_baseline", "missing_metering", "provisional"])
def test_gaps_must_be_accepted(month, gap):
    if gap == "provisional":
        month.readings({"2025-03-19T17:00": 15}, quality="provisional")
    else:
        month.activate("2025-03-11T17:00" if gap == "no_baseline" else "2025-03-20T17:00", {A: [1]}, "A2")
    run = month.settle()
    assert run.gaps == {gap: 1}
    with pytest.raises(RefusedError, match="lines with gaps"):
        publish(run)
    publish(run, accept_gaps=True)
    assert (run.status, run.gaps_accepted) == ("published", True)


def test_an_older_draft_cannot_be_published_over_a_newer_run(month):
    first = month.settle()
    month.settle(publish=True)
    with pytest.raises(RefusedError, match="run 2 is already published"):
        publish(first)


def test_one_run_at_a_time(month):
    start()
    with pytest.raises(RefusedError, match="still running"):
        start()


def test_every_step_can_be_repeated(month, settings):
    settings.SETTLEMENT_CHUNK_POINTS = 1
    run = start()
    tasks.advance_run(run.pk)
    tasks.advance_run(run.pk)
    for chunk in sorted(steps.waiting_chunks(run.pk) * 2):
        tasks.settle_chunk(run.pk, chunk)
    tasks.advance_run(run.pk)
    run.refresh_from_db()
    assert (run.status, run.chunk_count, models.Delivery.objects.count()) == ("draft", 3, 3)


def test_a_failed_run_leaves_nothing_behind(month, settings):
    settings.SETTLEMENT_CHUNK_POINTS = 1
    month.settle()
    before = month.export("delivered-volumes", "2025-03")
    run = runs.start(Month.parse("2025-03"), actor=STAFF, at=timezone.now(), recalculate_all=True)
    steps.plan(run.pk, at=timezone.now())
    first, second, _ = steps.waiting_chunks(run.pk)
    tasks.settle_chunk(run.pk, first)
    models.Chunk.objects.filter(pk=second).update(packed_terms=b"damaged")
    tasks.settle_chunk(run.pk, second)
    run.refresh_from_db()
    assert (run.status, models.Delivery.objects.count(), models.Replacement.objects.count()) == ("failed", 3, 0)
    assert finish(start()).number == 3
    assert month.export("delivered-volumes", "2025-03") == before


def _copy_a_total():
    row = models.TransferVolume.objects.first()
    row.pk, row.start_at = None, timezone.now()
    row.save()


@pytest.mark.parametrize(
    "tamper",
    [
        lambda: models.Delivery.objects.update(max_up=0),
        lambda: models.Delivery.objects.all().delete(),
        lambda: models.PerimeterCorrection.objects.update(watts=0),
        lambda: models.TransferVolume.objects.all().delete(),
        lambda: models.Replacement.objects.create(
            delivery=models.Delivery.objects.first(), run=models.Run.objects.get()
        ),
        lambda: models.Run.objects.update(status="running"),
        lambda: models.Run.objects.all().delete(),
        lambda: models.MeteringDay.objects.all().delete(),
        _copy_a_total,
    ],
)
def test_the_database_protects_a_published_run(month, tamper):
    month.settle(publish=True)
    with pytest.raises(DatabaseError, match=r"Cannot|cannot change"), transaction.atomic():
        tamper()


def test_a_later_run_keeps_a_delivery_when_only_another_one_of_its_point_changed(month):
    month.settle()
    month.activate("2025-03-20T09:00", {A: [2]}, "A2")
    month.readings({at("2025-03-20T09:00"): 18})
    run = month.settle()
    assert list(models.Delivery.objects.filter(point=A).order_by("day").values_list("run__number", flat=True)) == [1, 2]
    assert list(verification.differences(run)) == []


def test_the_number_of_queries_does_not_grow_with_the_points(month):
    def count():
        with rehearsal(), CaptureQueriesContext(connection) as queries:
            deliveries = finish(start()).counts["deliveries"]
        return deliveries, len(queries)

    deliveries, few = count()
    more = [ean(number) for number in range(10, 15)]
    month.point(*more)
    month.activate("2025-03-19T17:00", dict.fromkeys(more, (1, 1)), "More")
    for code in more:
        month.meter("2025-03-10", "2025-03-19", 20, code)
    assert (deliveries, count()) == (3, (8, few))
