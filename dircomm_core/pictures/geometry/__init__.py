"""Where each edge is drawn, and in which colour. No drawing happens here."""
