"""The nine programs run one after another, as the office ran them."""
