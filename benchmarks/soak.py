"""The soak of whole scans at full length: 10,000 readings into records, with faults on every instrument.

The test suite runs the first 400 of them. This prints how many replies were spoilt.
"""

import os
import sys
from pathlib import Path

import pytest

if __name__ == "__main__":
    os.environ["TEPLOLAB_SOAK"] = "10000"
    soak = Path(__file__).parents[1] / "tests" / "firmware_iface" / "test_soak.py"
    sys.exit(pytest.main([str(soak), "-qs", "-k", "scans"]))
