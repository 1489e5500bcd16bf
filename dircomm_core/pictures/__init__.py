"""Pictures. `geometry` works out places and labels; `static` and `live` only draw them."""
