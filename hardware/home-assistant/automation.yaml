# Paste into a new automation, under "Edit in YAML". Change light.bedside, and "me" if you set a participant.
alias: Wind down on a RealtimeSleep alert
mode: restart
triggers:
  # From "off" only: a sensor that returns from "unavailable" starts nothing.
  - id: start
    trigger: state
    entity_id: binary_sensor.realtimesleep_me_alert
    from: "off"
    to: "on"
  # To anything: "off" when the alert clears, "unavailable" when the monitor or the broker dies.
  - id: stop
    trigger: state
    entity_id: binary_sensor.realtimesleep_me_alert
    from: "on"
  # A restart forgets the delay below, and would otherwise leave the lamp on.
  - id: stop
    trigger: homeassistant
    event: start
actions:
  - if:
      - condition: trigger
        id: start
    then:
      - action: light.turn_on
        continue_on_error: true
        target:
          entity_id: light.bedside
        data:
          brightness_pct: 20
          color_temp_kelvin: 2200
          transition: 3
      - delay:
          minutes: 15
  - action: light.turn_off
    target:
      entity_id: light.bedside
    data:
      transition: 10
