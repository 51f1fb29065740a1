"""Number fields with one chosen embedding in the complex numbers, and how to join them."""
