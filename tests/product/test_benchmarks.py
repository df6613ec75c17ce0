"""The verification scripts still run and pass. Their own modules name their sources."""

import pytest

from benchmarks import code_verification, deck_study, error_bars

pytestmark = pytest.mark.slow


def test_every_public_benchmark_is_within_its_tolerance(capsys):
    assert code_verification.main() == 0, capsys.readouterr().out


def test_error_bars_hold_on_the_first_random_cases(capsys):
    """Other solver: much finer meshes. The whole study is too long for a test."""
    status = error_bars.main(cases=2, only=["double-lap-rate", "single-lap"])
    assert status == 0, capsys.readouterr().out


def test_the_verdicts_are_right_on_one_coarse_deck_of_each_kind(capsys):
    """Other solver: fine scikit-fem meshes of the true geometry."""
    assert deck_study.main(cases=7) == 0, capsys.readouterr().out
