"""Pictures, as Sage ``Graphics``. They use floating point freely, since they prove nothing."""
