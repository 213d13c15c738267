"""Reading data, fitting, evaluating and publishing. None of it ships to Lambda."""
