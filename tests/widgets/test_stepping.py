"""The stepper, moved from Python."""

from plants import load

import batchlib as bl


def test_the_stepper_walks_the_papers_example():
    stepper, right = bl.stepper(bl.paper.nis_zw_nis(bl.examples.paper())), load("paper-example")[0]
    stepper.back.click()
    for j in range(4):
        for i, equation in enumerate([32, 33, 34, 36, 32, 32]):
            assert f"C({i + 1},{j + 1}) = {right['completion'][i][j]}:" in stepper.terms.value
            assert f"equation ({equation})" in stepper.terms.value
            stepper.next.click()
    stepper.back.click()
    assert "C(5,4) = 101" in stepper.terms.value
