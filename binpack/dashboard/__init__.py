"""With `app.py` and `pages/`, the only Streamlit code: shared state, background jobs and widgets."""
