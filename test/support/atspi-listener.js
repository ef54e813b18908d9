// Run by gjs. Listens through libatspi for the events that are its arguments, and prints Tabext's.
import Atspi from "gi://Atspi?version=2.0";

function report(event) {
  const { type, source } = event;
  if (source.get_application()?.get_name() !== "Tabext") return;
  const isAnnouncement = type === "object:announcement";
  const text = isAnnouncement
    ? event.any_data.get_string()
    : source.get_child_at_index(0).get_name();
  print(JSON.stringify({ type, role: source.get_role_name(), text }));
}

const listener = Atspi.EventListener.new(report);
for (const type of ARGV) listener.register(type);
print(JSON.stringify({ type: "ready" }));
// Only inside its own loop does libatspi keep what it has read, as it does for a screen reader.
Atspi.event_main();
