"""A user without a browser. It speaks Streamlit's protocol over a WebSocket, and draws nothing, so
that many of them can share the server's cores and leave those to the server."""

import time
from typing import Any

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import connect
from websockets.typing import Subprotocol

_CHARTS = ("bidi_component", "plotly_chart")


class LightClient:
    def __init__(self, socket: Any, link: str) -> None:
        self._socket = socket
        self._page, _, self.query = link.partition("?")
        self._controls: dict[str, Any] = {}
        self._seen: dict[str, ForwardMsg] = {}
        self.is_sound = False
        """Whether the last run drew a chart, and no traceback."""
        self.has_failed = False

    @classmethod
    async def opened(cls, url: str, link: str) -> "LightClient":
        address = f"{url.replace('http', 'ws', 1)}/_stcore/stream"
        socket = await connect(
            address, subprotocols=[Subprotocol("streamlit")], max_size=None, proxy=None
        )
        client = cls(socket, link)
        await client._run(BackMsg())
        return client

    async def close(self) -> None:
        await self._socket.close()

    async def change(self, label: str, value: int) -> float:
        """Seconds from setting a number field or a slider until the whole page has arrived."""
        request, control = BackMsg(), self._controls[label]
        state = request.rerun_script.widget_states.widgets.add(id=control.id)
        if control.DESCRIPTOR.name == "Slider":
            state.double_array_value.data.append(value)
        else:
            state.int_value = value
        began = time.perf_counter()
        await self._run(request)
        return time.perf_counter() - began

    async def follow(self, link: str) -> None:
        self._page, _, self.query = link.partition("?")
        await self._run(BackMsg())

    async def _run(self, request: BackMsg) -> None:
        rerun, kinds = request.rerun_script, set()
        rerun.page_name, rerun.query_string = self._page, self.query
        rerun.cached_message_hashes.extend(self._seen)  # As a browser does, to spare the server.
        await self._socket.send(request.SerializeToString())
        while (message := await self._next()).WhichOneof("type") != "script_finished":
            if message.HasField("page_info_changed"):
                self.query = message.page_info_changed.query_string
            element = message.delta.new_element
            kinds.add(kind := element.WhichOneof("type"))
            if kind in ("number_input", "slider"):
                self._controls[getattr(element, kind).label] = getattr(element, kind)
        self.has_failed = "exception" in kinds
        self.is_sound = not self.has_failed and not kinds.isdisjoint(_CHARTS)

    async def _next(self) -> ForwardMsg:
        message = ForwardMsg.FromString(await self._socket.recv())
        if message.metadata.cacheable:
            self._seen[message.hash] = message
        return self._seen[message.ref_hash] if message.ref_hash else message
