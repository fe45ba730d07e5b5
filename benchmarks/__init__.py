"""Measurements. Run each module with `python -m`, from the checkout, on an idle machine."""
