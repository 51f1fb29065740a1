import pytest
from hypothesis import HealthCheck, settings

from sage_lamoka import kernel

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(params=["compiled", "python"])
def kernel_name(request, monkeypatch):
    """Each kernel in turn. The Python one runs as it does where nothing is compiled."""
    if request.param == "python":
        monkeypatch.setattr(kernel, "AVAILABLE", False)
    return request.param
