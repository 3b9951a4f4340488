"""What topics are built from. Nothing here imports Streamlit."""
