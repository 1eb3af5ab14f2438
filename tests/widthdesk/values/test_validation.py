"""A reader that remembers its results gives what it would without them."""

from widthdesk.values.text import parse_whole_number
from widthdesk.values.validation import Node, remembered


def counting_reader():
    seen = []

    @remembered
    def read(node):
        seen.append(node.value)
        return node["size"].required(parse_whole_number)

    return read, seen


def test_equal_data_is_read_once():
    read, seen = counting_reader()
    assert [read(Node({"size": size})) for size in (1, 2, 1)] == [1, 2, 1]
    assert seen == [{"size": 1}, {"size": 2}]


def test_bad_data_is_refused_under_its_own_path_each_time_though_it_equals_good_data():
    read, _ = counting_reader()
    node = Node([{"size": 1}, {"size": True}, {"size": True}], "boxes")
    assert [read(item) for item in node.items(3)] == [1, None, None]
    message = "“True” won't do. Give a whole number from 1."
    assert node.errors == {"boxes.1.size": [message], "boxes.2.size": [message]}


def test_long_data_is_not_kept():
    read, seen = counting_reader()
    padded = {"size": "1" + " " * 1000}
    assert [read(Node(padded)), read(Node(padded))] == [1, 1]
    assert len(seen) == 2
