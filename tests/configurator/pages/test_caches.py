"""What a web process remembers between clicks."""

import gc
import weakref

from configurator.language.locales import ENGLISH
from configurator.pages.board.board import Board
from configurator.pages.board.recent import Recent
from engine import Choice
from tests.helpers import configurable, read

SHIRTS = {"Shirts": [["Color", "Size"], ["Red", "Small"], ["Blue", "Large"]]}
RED = (Choice.of("Color", "Red"),), 1


def board_of(sheets):
    return Board(configurable(read(sheets)), ENGLISH, {})


def kept(recent, keys):
    return "".join(key for key in keys if recent.get(key))


def test_the_oldest_entries_make_room():
    recent = Recent(room=5)
    for key, size in zip("abbcd", [2, 2, 2, 1, 1], strict=True):
        recent.put(key, key.upper(), size)
    assert kept(recent, "abcd") == "bcd"
    recent.make_room_for(8)
    recent.make_room_for(1)
    recent.put("e", "E", 4)
    assert kept(recent, "abcde") == "bcde"


def test_boards_share_no_answers():
    swapped = {"Shirts": [["Color", "Size"], ["Red", "Large"], ["Blue", "Small"]]}
    one, other = (board_of(sheets).parts(RED)[1].row for sheets in (SHIRTS, swapped))
    assert "Small" in one
    assert "Large" in other


def test_a_dropped_board_is_freed_without_the_collector():
    board = board_of(SHIRTS)
    board.changes(((), 1), board.parts(RED))
    held = [weakref.ref(own) for own in (board, board.product, *board.questions)]
    gc.disable()
    try:
        del board
        assert [own() for own in held] == [None] * 4
    finally:
        gc.enable()
