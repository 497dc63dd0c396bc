"""The virtual logger as a child process, in step with its parent: one line of JSON in, one line out.

The first order makes the board. Each later one may change its surroundings, and gives `until_ms`, the
true time to run to. The answer comes then, or as soon as the board has written to USB.
"""

import json
import sys
from binascii import a2b_base64, b2a_base64

from windtally_virtual import mishaps, standins
from windtally_virtual.bare_pico import BarePico
from windtally_virtual.board import Board
from windtally_virtual.pico import Pico
from windtally_virtual.processor import FLASH_BYTES, Processor


class _Parent:
    def __init__(self, board: Processor) -> None:
        self._board = board

    def take_turn(self) -> bool:
        board = self._board
        answer = {
            "now_ms": board.world.now_ms,
            "usb": b2a_base64(board.usb.collect()).decode(),
            "closures": [contact.closures for contact in board.world.contacts],
            "brown_out_ms": board.brown_out_ms,
            "running": board.running,
        }
        print(json.dumps(answer))
        line = sys.stdin.readline()
        if not line:
            return False
        order = json.loads(line)
        if "rows" in order:
            board.world.play(order["rows"], order["start_ms"], order["interval_ms"])
        if "plugged" in order:
            board.set_supplies(board.cells_in, order["plugged"])
        if "mishap" in order:
            getattr(mishaps, order["mishap"])(board, **order["details"])
        if "usb" in order:
            board.usb.receive(a2b_base64(order["usb"]))
        board.horizon_ms = order["until_ms"]
        return True


def main() -> None:
    order = json.loads(sys.stdin.readline())
    now_ms, flash_bytes, seed, modules = (
        order["now_ms"],
        order["flash_bytes"],
        order["seed"],
        order["modules"],
    )
    with open(order["image"], "r+b", 0) as image, open(order["module_image"], "r+b", 0) as module_image:
        if order["board"] == "pico":
            module = module_image if "flash" in modules else None
            board: Processor = BarePico(
                now_ms, image, order["model"], flash_bytes, "clock" in modules, module, seed=seed
            )
        else:
            board = Board(now_ms, image, order["counter_chip"], flash_bytes or FLASH_BYTES, seed)
            board.model = order["model"]
        board.at_horizon = _Parent(board).take_turn
        standins.install(board)
        board.run(Pico(board, order["files"]).boot)
