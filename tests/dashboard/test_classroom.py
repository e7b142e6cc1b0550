from benchmarks.classroom import hold_lesson


def test_a_small_class_gets_its_own_right_results_beside_a_study(run):
    lesson = hold_lesson([11, 12, 13, 14, 15, 15], study_head_start=0.5, NUMBA_THREADING_LAYER="workqueue")
    assert lesson.right_results == 6 and lesson.saw_their_place
    assert lesson.idle_cpu_after < 0.3, "The study should have ended when its visitor left."
