# A warm lamp and a diffuser that switch themselves off. The !secret values go in secrets.yaml beside this file.
substitutions:
  name: relaxation-node
  # A little longer than the routines, so that the monitor's fade-out normally comes first.
  longest_run: 21min

esphome:
  name: ${name}

esp32:
  board: esp32dev

logger:

wifi:
  ssid: !secret wifi_ssid
  password: !secret wifi_password

mqtt:
  broker: !secret mqtt_broker
  username: !secret mqtt_user
  password: !secret mqtt_password
  topic_prefix: ${name}
  discovery: false
  discover_ip: false
  # The broker keeps nothing for the node while it is away.
  clean_session: true
  # Without the broker, no stop could arrive.
  on_disconnect:
    - script.execute: all_off

output:
  - platform: ledc
    id: lamp_pwm
    pin: GPIO25
    # Above hearing, so that nothing whines.
    frequency: 19531Hz

light:
  - platform: monochromatic
    id: lamp
    name: Lamp
    output: lamp_pwm
    restore_mode: ALWAYS_OFF
    on_turn_on:
      - script.execute: lamp_timer

switch:
  - platform: gpio
    id: diffuser
    name: Diffuser
    pin: GPIO26
    restore_mode: ALWAYS_OFF
    on_turn_on:
      - script.execute: diffuser_timer

binary_sensor:
  - platform: gpio
    id: stop_button
    pin:
      number: GPIO27
      mode: INPUT_PULLUP
      inverted: true
    filters:
      - delayed_on: 30ms
    on_press:
      - script.execute: all_off

script:
  - id: lamp_timer
    mode: restart
    then:
      - delay: ${longest_run}
      - light.turn_off:
          id: lamp
          transition_length: 10s
  - id: diffuser_timer
    mode: restart
    then:
      - delay: ${longest_run}
      - switch.turn_off: diffuser
  - id: all_off
    then:
      - light.turn_off:
          id: lamp
          transition_length: 3s
      - switch.turn_off: diffuser
