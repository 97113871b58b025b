import time

from celery import Celery

from fmeca.core import background


def test_waiting_until_idle_covers_the_tasks_that_tasks_start():
    done = []
    app = Celery(set_as_current=False)  # the product's own must not learn of this task

    @app.task(shared=False)
    def count_down(number):
        time.sleep(0.05)
        done.append(number)
        if number > 1:
            background.start(count_down, number - 1)

    background.start(count_down, 3)
    background.wait_until_idle()
    assert done == [3, 2, 1]
