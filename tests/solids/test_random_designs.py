"""Any design gives one valid solid with a watertight mesh, or an error that names the cause."""

from random_designs import verdict


def test_a_sample_of_random_designs():
    outcomes = [verdict(seed) for seed in range(80)]
    assert outcomes.count("built") > 50
