"""What a result's status proves, and who proved it."""

import math

from selector.program.job import Job
from selector.reports.content.notation import counted
from selector.solving.optimizer import Outcome


def proved_by(job: Job, outcome: Outcome) -> tuple[str, ...]:
    """For an outcome that holds a proof."""
    if job.rules.search == "program":
        return ("program",)
    return ("search", "program") if outcome.confirmed else ("search",)


def proof_of_none(job: Job, outcome: Outcome) -> str:
    return f"No schedule meets {_rules(outcome)}. {_credit(job, outcome)}"


def proof_of_bound(job: Job, outcome: Outcome, gap: float) -> str:
    less = {"weight": "weighs less", "cost": "costs less", "carbon": "has less carbon"}[job.rules.objective]
    # Rounded up, so that the sentence stays true.
    margin = f" by more than {math.ceil(gap * 1e5) / 1e3:g}%" if gap else ""
    included = [
        *(["the weight of its own shapes"] if job.checker.demands.self_weight else []),
        *(["the K that its own neighbours give"] if job.checker.axial.framed.any() else []),
    ]
    each = f", each checked with {' and '.join(included)}," if included else ""
    return f"No schedule that meets {_rules(outcome)}{each} {less}{margin}. {_credit(job, outcome)}"


def why_unproven(job: Job, outcome: Outcome) -> str:
    if outcome.dispute:
        return (
            f"The search and the PuLP program disagree: {outcome.dispute}. It passes the recheck, but is not called"
            " optimal. Please report this, with the schedule."
        )
    valid = "The schedule is valid, but a better one may exist."
    if outcome.interrupted:
        return f"The search was stopped without a proof. {valid}"
    if outcome.timed_out or job.rules.has_own_time_limit:
        return f"The search ended within --time-limit {job.rules.time_limit:g} s without a proof. {valid}"
    return (
        f"The search ended without a proof, because its schedule and its bound had both stopped improving. {valid}"
        " A longer limit may prove more: give --time-limit 300, and it is used in full."
    )


def _rules(outcome: Outcome) -> str:
    return "these rules" + (f" and the {counted(outcome.added, 'added constraint')}" if outcome.added else "")


def _credit(job: Job, outcome: Outcome) -> str:
    program = f"the PuLP program with {job.rules.solver}"
    if job.rules.search == "program":
        return f"Proven by {program}."
    return (
        f"Proven by the search, and confirmed by {program}." if outcome.confirmed else "Proven by the search."
    )
