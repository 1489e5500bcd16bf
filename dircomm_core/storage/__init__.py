"""Networks and harvests on disk: stores, and the parts of a `.dircomm` file."""
