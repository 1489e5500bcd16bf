"""What only a server has: visits, links, logins, uploads, the tour and presenting."""
