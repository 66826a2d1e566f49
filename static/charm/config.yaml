options:
  port:
    type: int
    default: 9480
    description: The HTTP port, from 1024 to 65535.
  bind_address:
    type: string
    default: 0.0.0.0
    description: The IP address to listen on.
  mod_room_id:
    type: string
    default: ""
    description: The ID of the room where moderators get reviews and reports.
  superusers:
    type: string
    default: ""
    description: The user IDs of those who run the community, separated by commas or spaces.
  settings:
    type: string
    default: ""
    description: Any other part of roomwarden.yaml, as YAML.
