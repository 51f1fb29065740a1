"""Run a function over many arrangements, on any executor, and resume after a stop."""

from .run import survey
from .workers import SurveyFailure

__all__ = ["SurveyFailure", "survey"]
