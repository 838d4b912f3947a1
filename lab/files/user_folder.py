"""Where this computer keeps what a lab adds: its catalogues and its register of calibrations."""

import os
from pathlib import Path


def user_folder() -> Path:
    """TEPLOLAB_HOME wins, so that the PCs of a lab can share one folder. It may not exist yet."""
    if chosen := os.environ.get("TEPLOLAB_HOME"):
        return Path(chosen).absolute()
    from platformdirs import user_data_path

    return user_data_path("teplolab", appauthor=False)
