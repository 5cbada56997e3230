"""Gives plain pytest the steps. They could as well be written in this file."""

import pytest

pytest.register_assert_rewrite("health_steps")

from health_steps import *  # noqa: E402, F403
