# A labgrid environment for labgrid_bench.py. Any drivers will do that offer PowerProtocol and ConsoleProtocol.
targets:
  main:
    resources:
      NetworkSerialPort:
        host: 127.0.0.1
        port: 2323
        protocol: raw
    drivers:
      SerialDriver: {}
      ExternalPowerDriver:
        cmd_on: relay on
        cmd_off: relay off
        delay: 2.0
