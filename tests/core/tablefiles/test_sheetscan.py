import struct

from core.tablefiles.sheetscan import has_xls_errors

XLS, NOT_AVAILABLE = bytes.fromhex("d0cf11e0a1b11ae1"), 0x2A


def cell(record, value):
    body = struct.pack("<3H", 2, 3, 15) + value
    return XLS + struct.pack("<2H", record, len(body)) + body


def test_an_error_in_xls_is_noticed_as_a_value_and_as_a_formulas_result():
    assert has_xls_errors(cell(0x205, bytes([NOT_AVAILABLE, 1])))
    assert has_xls_errors(cell(0x006, bytes([2, 0, NOT_AVAILABLE, 0, 0, 0, 255, 255]) + bytes(10)))


def test_a_boolean_or_a_number_in_xls_is_no_error():
    assert not has_xls_errors(cell(0x205, bytes([0, 0])))
    assert not has_xls_errors(cell(0x006, struct.pack("<d", 4.23) + bytes(10)))
