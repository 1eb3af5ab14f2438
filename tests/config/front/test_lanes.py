import asyncio
import threading
import time
from concurrent.futures import ThreadPoolExecutor

from config.front import lanes


def test_quick_work_is_done_on_the_loop_and_slow_work_holds_it_up_only_once(monkeypatch):
    monkeypatch.setattr(lanes, "SLOW_SECONDS", 0.2)
    monkeypatch.setattr(lanes, "WARY_SECONDS", 0.5)
    lane, let_go = lanes.InlineLane("trial", threads=1, queue=4), threading.Event()

    async def scenario():
        loop_thread = threading.get_ident()
        assert await lane.run(threading.get_ident) == loop_thread
        await lane.run(time.sleep, 0.25)
        hanging = asyncio.create_task(lane.run(let_go.wait, 30))
        await asyncio.sleep(0.6)
        behind_it = asyncio.create_task(lane.run(threading.get_ident))
        await asyncio.sleep(0)
        let_go.set()
        assert await hanging and await behind_it != loop_thread
        await asyncio.sleep(0.6)
        assert await lane.run(threading.get_ident) == loop_thread

    # On a thread of its own, since a browser test may have left a loop running on this one.
    with ThreadPoolExecutor(1) as thread:
        thread.submit(asyncio.run, scenario()).result()
