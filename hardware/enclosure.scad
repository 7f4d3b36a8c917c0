// Calf enclosure, in millimetres. Y runs up the leg, and Z away from it.
//   openscad -D 'part="base"' -o base.stl enclosure.scad
//   openscad -D 'part="lid"' -o lid.stl enclosure.scad

part = "exploded"; // [base, lid, exploded]

/* [Contents] */
cell = [36, 60, 7.5];
feather = [23, 51, 8];
sensor_height = 4;
buzzer_diameter = 12.4;
buzzer_height = 9.5;
button_hole_diameter = 7.2;

/* [Fit] */
calf_radius = 70;
strap_width = 38;
strap_thickness = 3;
wall = 2;
clearance = 0.3;

/* [Hidden] */
$fn = 48;
e = 0.01;
inside = [50, 74, 25];
outside = inside + [2 * wall, 2 * wall, 0];
corner_radius = 4;
wing = 9;
wing_height = 4;
half_span = outside.x / 2 + wing;
// How far the back curves in at the box's edge, where the flat feet begin.
hollow = calf_radius - sqrt(calf_radius ^ 2 - (outside.x / 2) ^ 2);
floor_z = hollow + wall;
top_z = floor_z + inside.z;
// The top of the perfboard that carries the electronics.
deck = cell.z + 1 + 1.6;
post_diameter = 6;
screw_diameter = 2.2;
// The vent sits above the cell, beside the sensor board, on the end that faces the ground.
vent = [12, -outside.y / 2, floor_z + deck + 6];
hood = [16, 6, 10];

module slab(size, radius) {
  linear_extrude(size.z) offset(radius) square([size.x - 2 * radius, size.y - 2 * radius], center = true);
}

module at_screws() {
  for (x = [-1, 1], y = [-1, 1]) translate([x * (inside.x / 2 - 2), y * (inside.y / 2 - 2), 0]) children();
}

module strap_wings() {
  difference() {
    slab([2 * half_span, strap_width + 12, wing_height], 3);
    for (side = [-1, 1])
      translate([side * (outside.x / 2 + 1 + strap_thickness / 2), 0, -e])
        slab([strap_thickness, strap_width + 1, wing_height + 2 * e], 1);
  }
}

// A tunnel across the vent: the swing drives air past the hole, never into it.
module vent_hood() {
  translate(vent + [0, -hood.y / 2 + e, 0]) difference() {
    // The slope underneath prints without support.
    hull() {
      cube(hood, center = true);
      translate([0, hood.y / 2, -hood.z / 2 - hood.y]) cube([hood.x, e, e], center = true);
    }
    translate([0, 1, 0]) cube([hood.x + 2 * e, hood.y - 2 + 2 * e, 4], center = true);
  }
}

module vent_bore() {
  translate(vent + [0, -1, 0]) rotate([-90, 0, 0]) {
    cylinder(d = 2, h = wall + 2);
    // A recess inside for the membrane sticker.
    translate([0, 0, wall + 0.6]) cylinder(d = 10.5, h = 1);
  }
}

module usb_opening() {
  translate([-9, outside.y / 2 - wall / 2, floor_z + deck + 3]) cube([12, wall + 2, 7], center = true);
}

// Rails hold the cell in the middle, and carry the perfboard clear of it.
module rails() {
  for (side = [-1, 1])
    translate([side * (cell.x / 2 + 0.5 + 1) - 1, -cell.y / 2, floor_z - e]) cube([2, cell.y, cell.z + 1]);
}

module base() {
  difference() {
    union() {
      difference() {
        union() {
          slab([outside.x, outside.y, top_z], corner_radius);
          strap_wings();
          vent_hood();
        }
        translate([0, 0, floor_z]) slab(inside + [0, 0, e], corner_radius - wall);
      }
      at_screws() translate([0, 0, floor_z - e]) cylinder(d = post_diameter, h = inside.z + e);
      rails();
    }
    translate([0, 0, hollow - calf_radius]) rotate([90, 0, 0]) cylinder(r = calf_radius, h = 2 * outside.y, center = true, $fn = 160);
    at_screws() translate([0, 0, top_z - 10]) cylinder(d = screw_diameter, h = 11);
    vent_bore();
    usb_opening();
  }
}

// Modelled with its outer face on the bed.
module lid() {
  button = [-13, 22, 0];
  buzzer = [-13, 2, 0];
  difference() {
    union() {
      slab([outside.x, outside.y, wall], corner_radius);
      difference() {
        slab([inside.x - 2 * clearance, inside.y - 2 * clearance, wall + 2], corner_radius - wall);
        slab([inside.x - 3, inside.y - 3, wall + 3], 1);
        at_screws() cylinder(d = post_diameter + 2 * clearance, h = wall + 3);
      }
      translate(buzzer) difference() {
        cylinder(d = buzzer_diameter + 2, h = wall + 4);
        translate([0, 0, wall]) cylinder(d = buzzer_diameter, h = 5);
      }
    }
    translate([0, 0, -e]) {
      at_screws() cylinder(d = screw_diameter + 0.6, h = wall + 1);
      translate(button) cylinder(d = button_hole_diameter, h = wall + 1);
      translate(buzzer) cylinder(d = 2.5, h = wall + 1);
      // An arrow that points to the knee.
      translate([10, 10, 0]) rotate(90) cylinder(r = 7, h = 0.6, $fn = 3);
    }
  }
}

assert(cell.y < inside.y - 2 * post_diameter && cell.x + 5 < inside.x, "the cell does not fit");
assert(deck + max(feather.z, sensor_height + buzzer_height) < inside.z, "the boards do not fit above the cell");

if (part == "base") base();
if (part == "lid") lid();
if (part == "exploded") {
  color("#E69F00") base();
  color("#56B4E9") translate([0, 0, top_z + 42]) rotate([0, 180, 0]) lid();
}
