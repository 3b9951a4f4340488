"""The mistakes that users of RQMC make, each measured beside the right way."""
