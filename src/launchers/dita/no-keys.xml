<?xml version="1.0" encoding="UTF-8"?>
<!-- The list of keys that preprocessing writes, for a topic that has had none. -->
<stub/>
