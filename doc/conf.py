"""The manual's settings. The notebooks run on the SageMath kernel at every build."""

import os
import sysconfig
from importlib.metadata import version as installed_version
from pathlib import Path

project = "sage_lamoka"
release = version = installed_version(project)
extensions = ["sphinx.ext.autodoc", "sphinx.ext.mathjax", "myst_nb"]
exclude_patterns = ["_build", "figures"]
default_role = "math"  # as in Sage's docstrings
html_theme = "furo"
html_show_copyright = False
mathjax3_config = {"tex": {"macros": {"ZZ": r"\mathbb{Z}", "CC": r"\mathbb{C}", "PP": r"\mathbb{P}"}}}
autodoc_member_order = "bysource"
autodoc_typehints = "none"
myst_enable_extensions = ["dollarmath"]
nb_execution_mode = "force"
nb_execution_timeout = 300
nb_execution_raise_on_error = True
nb_output_stderr = "remove"  # progress bars

# The kernel may belong to a Sage into which this package is not installed.
places = [str(Path(__file__).parent.parent), sysconfig.get_path("purelib"), os.getenv("PYTHONPATH")]
os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, places))
