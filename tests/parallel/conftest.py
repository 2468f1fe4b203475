import pytest

from tests.parallel.launching import open_lab

lab = pytest.fixture(open_lab, name="lab")
