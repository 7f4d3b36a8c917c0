// What the routes send, as /openapi.json describes it, and the page's own view of it.

interface Station {
  version: string;
  profile: 'fire' | 'care' | 'lab';
  is_simulated: boolean;
  site: Site | null;
  old_after_s: number;
  no_signal_after_s: number;
  uses_browser_bluetooth: boolean;
}

interface Site {
  name: string;
  address: string | null;
  attribution: string | null;
  floors: Floor[];
}

interface Floor {
  level: number;
  label: string;
  height_m: number | null;
  has_plan: boolean;
}

interface Wearer {
  id: string;
  number: number;
  name: string;
  site: string | null;
  height_m: number;
  sigma_m: number;
  floor: number | null;
  floor_label: string | null;
  is_floor_certain: boolean;
  activity: string;
  steps: number;
  motionless_s: number;
  conditions: string[];
  measured_at: string;
  battery_percent: number | null;
  position: { x_m: number; y_m: number; sigma_m: number; room: string | null } | null;
  restricted_floors: number[];
  evacuation: 'sending' | 'delivered' | 'acknowledged' | null;
  is_recording: boolean;
  counters: Counters | null;
}

interface Counters {
  load_percent: number;
  fifo_overruns: number;
  bus_errors: number;
  lost_readings: number;
  pending_readings: number;
  lost_raw_samples: number;
  link_drops: number;
  rssi_dbm: number | null;
}

interface Alert {
  id: string;
  wearer_id: string;
  kind: string;
  title: string;
  is_alarm: boolean;
  began_at: string;
  raised_at: string;
  escalated_at: string | null;
  acknowledged_at: string | null;
  acknowledged_by: string | null;
}

interface Board {
  alerts: Alert[];
  evacuation_ordered_at: string | null;
  log_problem: string | null;
}

interface Snapshot {
  now: string;
  is_complete: boolean;
  wearers: Wearer[];
  board: Board | null;
}

interface JournalEntry {
  at: string;
  kind: string;
  text: string;
  wearer_id: string | null;
  by: string | null;
}

interface HeightPoint {
  unix_ms: number;
  height_m: number;
  sigma_m: number;
}

interface HeightSeries {
  wearer_id: string;
  points: HeightPoint[];
}

interface RawSample {
  uptime_s: number;
  acceleration_mps2: number[];
  angular_rate_radps: number[];
  magnetic_field_ut: number[] | null;
  pressure_pa: number | null;
  is_in_stance: boolean;
}

interface RawRecording {
  id: string;
  wearer_id: string;
  started_at: string;
  stopped_at: string | null;
}

interface PlanFeature {
  properties: { kind: string; name?: string | null };
  geometry:
    | { type: 'Polygon'; coordinates: number[][][] }
    | { type: 'LineString'; coordinates: number[][] }
    | { type: 'Point'; coordinates: number[] };
}

/** A wearer at the moment on show. */
interface Person extends Wearer {
  ageS: number;
  signal: 'live' | 'old' | 'lost';
  alerts: Alert[];
  isAlarmed: boolean;
  isSelected: boolean;
}

/** All that the views draw: the present, or a moment that is being played back. */
interface Scene {
  nowMs: number;
  isPast: boolean;
  /** The most urgent first. */
  people: Person[];
  selected: Person | undefined;
  site: Site | null;
  board: Board;
}
