import streamlit as st

import rqmc_core  # noqa: F401  (Every page begins so: see `serve._prepare`.)
from rqmc_ui import controls, frame, notices
from rqmc_ui.lessons import showing
from rqmc_ui.lessons.tour import lessons

heading = frame.begin("lessons", titled=False)
tours, problems = lessons()
for problem in problems:
    notices.post("warning", problem)
with st.sidebar.container(key="lesson-menu"):
    lesson = controls.lesson.chosen(tours)
    place = controls.lesson.place(lesson) if lesson else None

if lesson and place:
    heading.title(lesson.title, anchor=False)
    showing.step(lesson, *place)
else:
    heading.title("Every figure, table and example of the papers", anchor=False)
    showing.papers()
frame.end(None)
