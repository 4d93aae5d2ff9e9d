# What release 27ff492 offered. Later releases may add to it and take nothing away, so do not edit it.
commands:
  simulate: [--json, --set, --law, --duration, --seed, --plot, --csv]
  run: [--json, --set, --law, --duration, --seed, --plot, --csv, --real-time-factor]
  compare: [--json, --set, --duration, --seed, --plot, --laws]
  analyze: [--json, --set, --law, --duration, --seed, --plot]
  sweep: [--json, --set, --law, --duration, --seed, --plot]
  bench: [--json, --runs, --first-seed, --only]
  scenarios: []
  parameters: [--set]
json:
  simulate paper --duration 1: [scenario, robot, sensor, law, seed, duration, final_distance, inverse_hessian,
    state, reason, found_at, peak_speed, collisions]
  compare paper --duration 1: [runs, runs/scenario, runs/robot, runs/sensor, runs/law, runs/seed, runs/duration,
    runs/final_distance, runs/inverse_hessian, runs/state, runs/reason, runs/found_at, runs/peak_speed,
    runs/collisions]
  analyze paper: [scenario, law, outside_theorem, settling_time, least_time, peak_speed, speed_limit,
    peak_acceleration, acceleration_limit, dither_size, search_size, eigenvalues, lyapunov, lyapunov/P,
    lyapunov/G, lyapunov/b, lyapunov/V, warnings]
  sweep paper seed=1,2 --duration 1: [runs, runs/settings, runs/settings/seed, runs/scenario, runs/robot,
    runs/sensor, runs/law, runs/seed, runs/duration, runs/final_distance, runs/inverse_hessian, runs/state,
    runs/reason, runs/found_at, runs/peak_speed, runs/collisions, runs/settling_time, runs/predicted_settling_time]
  bench --runs 1 --only turtlebot4: [main, main/row, main/world, main/runs, main/found, main/found_interval,
    main/median_time, main/p90_time, main/worst_time, main/final_distance, main/orbit, main/widest, main/speed_limit_ratio,
    main/farthest, main/declared, main/declared_promptly, main/declared_distance, main/declared_far, main/d_times_h,
    main/collisions]
csv: [t, x, y, heading, source_x, source_y, collisions, reading, linear, angular, inverse_hessian, washout,
  hessian, state]
scenarios: [burger_light, burger_rf, furnished_room, moving_lamp, paper, turtlebot4_light, two_lamps]
executables: [newton-seeker, seeker, field, unicycle, watchdog, visualizer, light_sensor, wifi_sensor]
launch:
  sim: {scenario: paper, law: '', duration: '', seed: '', set: '', real_time_factor: '1.0', namespace: sim,
    rviz: 'false'}
  robot: {robot: '', sensor: '', law: '', on_found: '', time_limit: '', start_enabled: '', require_scan: '',
    reading_field: '', cmd_vel_type: '', use_sim_time: '', params_file: '', set: '', driver: none, device: '',
    field_topic: field, cmd_vel_topic: '', scan_topic: scan, odom_topic: odom, namespace: '', rviz: 'false'}
settings:
  format: 1
  description: ''
  duration: 50.0
  seed: 0
  max_speed: 1000000.0
  max_reverse_speed: 1000000.0
  max_wheel_speed: 1000000.0
  half_track: 0.0
  max_yaw_rate: 1000000.0
  max_acceleration: 1000000.0
  command_step: 0.0
  base_lag: 0.0
  base_timeout: 0.0
  robot_radius: 0.15
  lidar_x: 0.0
  lidar_yaw: 0.0
  robot: ideal
  sensor: raw
  law: newton
  control_rate: 100.0
  sensor_rate: 100.0
  sensor_delay: 0.0
  reading_timeout: 0.8
  frozen_time: 5.0
  spike_threshold: 8.0
  yaw_rate: 1.0
  seek_speed: 1000000.0
  dither_frequency: 15.0
  alpha: 2.0
  p: 0.61
  dither_speed: 10.433875821866199
  riccati_rate: 0.3
  initial_inverse_hessian: 1.0
  max_inverse_hessian: 1000000.0
  feedback_gain: 2.8752498603758743
  feedback_limit: 5.0
  washout_rate: 1.0
  initial_washout: first_reading
  approach_gain: 1.0
  search_radius: 0.0
  search_swing: 0.0
  track_radius: 0.0
  track_swing: 0.0
  leash: 0.0
  foray_length: 0.0
  trust_radius: 3.0
  min_memory: 3.0
  max_memory: 20.0
  min_evidence: 12.0
  full_evidence: 300.0
  peak_evidence: 10.0
  drift_share: 0.0
  use_wheel_speeds: false
  found_radius: 0.25
  found_time: 6.0
  on_found: track
  time_limit: 0.0
  start_enabled: true
  obstacle_margin: 0.08
  scan_timeout: 0.7
  require_scan: false
  start.x: 3.0
  start.y: 0.0
  start.heading: 0.0
  field.kind: quadratic
  field.x: 0.0
  field.y: 0.0
  field.peak: 5.0
  field.aspect: 1.0
  field.angle: 0.0
  field.moves: []
  field.others: []
  field.hessian: 0.01
  field.height: 1.0
  field.falloff: 3.0
  field.ambient: 0.0
  field.drift: 0.0
  field.drift_period: 120.0
  field.shadowing: 2.0
  field.shadow_length: 1.0
  field.rician_k: 4.0
  field.wavelength: 0.125
  field.file: ''
  field.column: ''
  field.smoothing: 0.0
  field.outside: fade
  sensor.rate: 100.0
  sensor.delay: 0.0
  sensor.noise: 0.0
  sensor.relative_noise: 0.0
  sensor.step: 0.0
  sensor.saturation: 1.0e+30
  sensor.dropout: 0.0
  sensor.outages: []
  base.max_speed: 1000000.0
  base.max_reverse_speed: 1000000.0
  base.max_wheel_speed: 1000000.0
  base.half_track: 0.0
  base.max_yaw_rate: 1000000.0
  base.max_acceleration: 1000000.0
  base.command_step: 0.0
  base.base_lag: 0.0
  base.base_timeout: 0.0
  base.robot_radius: 0.15
  base.lidar_x: 0.0
  base.lidar_yaw: 0.0
  base.gain_error: 0.0
  base.overspeed: clip
  base.reverse_allowance: 1000000.0
  room.walls: []
  room.boxes: []
  room.lidar_rate: 5.0
  room.lidar_noise: 0.01
  room.lidar_dropout: 0.02
  cmd_vel_type: auto
  reading_type: ''
  reading_field: ''
  base_frame: base_link
  use_sim_time: false
choices:
  robot: [ideal, burger, waffle_pi, turtlebot4, kobuki]
  sensor: [raw, light, rf]
  law: [newton, gradient, fitted_newton]
  initial_washout: [first_reading, zero]
  on_found: [track, halt]
  field.kind: [quadratic, lamp, radio, survey]
  field.outside: [fade, silent]
  base.overspeed: [clip, ignore]
  cmd_vel_type: [auto, twist, twist_stamped]
modules:
  newton_seeker: [Seeker, SeekerError, make_seeker]
  newton_seeker.__main__: []
  newton_seeker.analysis: []
  newton_seeker.analysis.animate: ['animate(traces, path)']
  newton_seeker.analysis.averaged: [Array, rotation(heading), Averaged, Averaged.of(scenario), 'Averaged.field(z1,
      z2)', Averaged.derivative(state), Averaged.eigenvalues(), 'Averaged.solve(state, times)', initial_state(scenario),
    'in_plane(scenario, times, states)']
  newton_seeker.analysis.bench: ['Row(label, world, settings)', TABLES, 'wilson(successes, runs)', 'percentile(values,
      share)', summarise(outcomes), 'measure(rows, seeds)']
  newton_seeker.analysis.brackets: [VectorField, 'Dither(signal, power)', 'Coefficient(factor, exponent)',
    Coefficient.limit(), dithers(p), 'coefficient(i, j, m)', 'bracket(f, g)', vector_fields(system), 'average(fields,
      inputs)']
  newton_seeker.analysis.lyapunov: [Certificate(system), 'Certificate.value(z, d_hat)', 'Certificate.rate(z,
      d_hat)', 'Certificate.bound(z, d_hat)']
  newton_seeker.analysis.parallel: [Job, Result, 'run_all(work, jobs)']
  newton_seeker.analysis.plots: [COLOURS, 'draw_world(axes, trace, field, extent, t)', 'plot_run(trace,
      path, averaged)', 'plot_comparison(traces, path)', 'plot_sweep(results, path)']
  newton_seeker.analysis.predict: [SETTLED, has_model(scenario), outside_theorem(scenario), settling_time(scenario),
    warnings(scenario), predict(scenario)]
  newton_seeker.analysis.speed: [replay(trace), memory_held(trace), measure_speed()]
  newton_seeker.analysis.steering: ['SteeringGains(bias, gain, cutoff, clip)', GAINS, 'Steering(parameters,
      gains)', 'Steering.observe(t, reading, age)', Steering.command(t)]
  newton_seeker.analysis.sweep: [MAX_RUNS, 'running_mean(values, count)', mean_distances(trace), measured_settling_time(trace),
    'sweep(scenario, axes)']
  newton_seeker.analysis.trial: [WINDOW, 'Outcome(found, entry, distance, orbit, widest, farthest, floor_time,
      declared, declared_distance, d_times_h, collisions)', Outcome.time, 'run_trial(world, seed, settings)']
  newton_seeker.analysis.worlds: [Settings, MOVE_TIME, 'BenchWorld(draw, start, radius, duration)', WORLDS,
    'draw(name, seed, settings)']
  newton_seeker.cli: [main(argv)]
  newton_seeker.commands: [simulate(args), run(args), compare(args), analyze(args), sweep(args), bench(args),
    scenarios(args), parameters(args)]
  newton_seeker.control: []
  newton_seeker.control.arrival: [Arrival(), 'Arrival.update(dt, fit, pose, p)', 'Halt(fit, p)', 'Halt.is_over(y,
      dt)']
  newton_seeker.control.clock: [Clock(), Clock.advance(t)]
  newton_seeker.control.conditioning: [NOT_A_READING, 'condition(sensor, reading)', SpikeGate(), 'SpikeGate.judge(y,
      threshold)', SensorHealth(), SensorHealth.at_ceiling, 'SensorHealth.hear(now, reading)']
  newton_seeker.control.errors: [SeekerError]
  newton_seeker.control.filters: [MIN_INVERSE_HESSIAN, 'blend(rate, dt)', 'Washout(reading, level)', Washout.level,
    'Washout.step(reading, h, dt)', Riccati(d), 'Riccati.step(hessian, omega_d, dt, max_d)', 'Riccati.assign(q,
      max_d)']
  newton_seeker.control.fit: [LocalFit(), 'LocalFit.add(t, place, signal, p)']
  newton_seeker.control.fitted: [FittedNewton(p), FittedNewton.forget(), 'FittedNewton.learn(y, dt, phase,
      fit, p)', 'FittedNewton.speed(phase, pose, p)']
  newton_seeker.control.foray: [Forays(), 'Forays.goal(dt, fit, tightness, p)']
  newton_seeker.control.gains: [resolve(given)]
  newton_seeker.control.guard: ['Scan(ranges, angle_min, angle_increment, range_min, range_max)', Guard(),
    'Guard.see(now, scan, pose, p)', 'Guard.top_speed(sign, pose, p)']
  newton_seeker.control.laws: [Law(p), Law.forget(), 'Law.learn(y, dt, phase, fit, p)', 'Law.speed(phase,
      pose, p)', PaperLaw(p), PaperLaw.forget(), 'PaperLaw.learn(y, dt, phase, fit, p)', 'PaperLaw.speed(phase,
      pose, p)']
  newton_seeker.control.limits: [Limits, Limits.ideal, Limits.speed_range(yaw_rate), 'Limits.on_step(speed,
      low, high)', Limits.truncated(command), 'Limits.follow(speed, target, dt)']
  newton_seeker.control.motion: [Pose, MAX_STAMP_AGE, 'along_arc(pose, speed, yaw_rate, dt)', 'travel_time(distance,
      speeds)', 'seen_from(pose, x, y)', 'placed_at(pose, ahead, left)', Reckoner(), 'Reckoner.measure(now,
      speed, yaw_rate)', 'Reckoner.advance(now, dt, limits, keep)', Reckoner.place_at(when)]
  newton_seeker.control.parameters: [ROBOTS, SENSORS, LAWS, ORDERED, Parameters, Parameters.speed_bounds,
    SPECS]
  newton_seeker.control.recipes: ['Recipe(turn_radius, dither_ratio, riccati_ratio, max_inverse_hessian,
      dither_share, washout_ratio, feedback, feedback_limit, approach_ratio, search_radius, search_swing,
      track_radius, track_swing, leash, foray_length, trust_radius, min_memory_turn, max_memory_turn,
      min_evidence, full_evidence, peak_evidence, drift_share, found_turn)', RECIPES, 'recipe_for(law,
      sensor, reverses)']
  newton_seeker.control.schema: [UNLIMITED, Rows, Spec, Spec.allowed, 'Spec.convert(name, value)', 'setting(default,
      unit, meaning)', specs(cls), 'suggestion(word, names)', 'check(known, values)']
  newton_seeker.control.seeker: [Seeker(parameters), Seeker.reset(), Seeker.enable(), Seeker.disable(),
    'Seeker.observe(t, reading, age)', 'Seeker.observe_scan(t, scan)', 'Seeker.observe_speeds(t, linear,
      angular)', Seeker.command(t), Seeker.enabled, Seeker.inverse_hessian, Seeker.at_bound, Seeker.hessian,
    Seeker.washout, Seeker.source, Seeker.state, Seeker.status]
  newton_seeker.control.status: ['Status(state, reason, ok)', Cause, Cause.NO_READING, Cause.NO_SCAN,
    Cause.DISABLED, Cause.BAD_CLOCK, Cause.OUT_OF_TIME, Cause.STALE_READING, Cause.STALE_SCAN, Cause.TOO_SLOW,
    Cause.FROZEN, Cause.SATURATED, Cause.BLOCKED, Cause.NO_SLOPE, Cause.MEASURING, Cause.CLIMBING, Cause.TRACKING,
    Cause.HALTED]
  newton_seeker.files: [MAX_YAML_BYTES, MAX_YAML_VALUES, config_dir(), 'read_text(path, max_bytes)', 'Document(text,
      name)', Document.read(path), 'Document.error(keys, message)', Document.mapping()]
  newton_seeker.nodes: []
  newton_seeker.nodes.body: ['Body(node, base, spec, has_lidar)', 'Body.publish(ns, scan)', 'transform(stamp,
      parent, child, pose)']
  newton_seeker.nodes.command_link: ['CommandLink(node, wiring)', CommandLink.wanted_type(), CommandLink.refresh(),
    'CommandLink.send(linear, angular)', CommandLink.stop()]
  newton_seeker.nodes.declare: [Options, 'given_parameters(node, known)', 'declare(node, known, values,
      live)', 'read_options(node, kind)', ScenarioOptions, ScenarioOptions.load()]
  newton_seeker.nodes.field: [FieldNode(), main()]
  newton_seeker.nodes.kernel: ['wifi_level(table, interface)', 'light_channel(devices, device)', illuminance(channel)]
  newton_seeker.nodes.launching: ['describe(arguments, make_plan, launch_file)']
  newton_seeker.nodes.light_sensor: [LightOptions, LightNode(), LightNode.read(), main()]
  newton_seeker.nodes.lockstep: [note_sender(node), 'receive_notes(node, receive)']
  newton_seeker.nodes.markers: [Triple, 'robot_markers(pose, radius, estimate, status)', 'world_markers(scenario,
      field, t)']
  newton_seeker.nodes.messages: [FRAME, PATH_POSES, nanoseconds(stamp), stamp_at(ns), pose_message(pose),
    planar_pose(message), Trail(node), Trail.add(pose), Trail.publish()]
  newton_seeker.nodes.plan: [PARENT_VARIABLE, REAL_TIME_FACTOR, SIM_ARGUMENTS, ROBOT_ARGUMENTS, 'Plan(nodes,
      namespace, remappings, rviz)', 'simulation(scenario, real_time_factor, namespace)', sim_launch(arguments),
    robot_launch(arguments), 'refuse_strangers(names, known)']
  newton_seeker.nodes.process: [LATCHED, ANY_PUBLISHER, ProcessNode, ProcessNode.finished, 'ProcessNode.every(period,
      callback)', ProcessNode.create_publisher(), ProcessNode.between_callbacks(), ProcessNode.last_word(),
    run_node(make)]
  newton_seeker.nodes.reader: [ReaderOptions, ReaderNode, 'ReaderNode.start(kind, rate)', ReaderNode.read()]
  newton_seeker.nodes.reading_link: ['ReadingLink(node, wiring, deliver)', ReadingLink.problem, ReadingLink.refresh()]
  newton_seeker.nodes.reporter: ['Reporter(node, seeker, base_frame)', Reporter.estimates(), Reporter.status(status)]
  newton_seeker.nodes.runner: [ros_is_installed(), loopback_environment(), 'run(trace, real_time_factor)']
  newton_seeker.nodes.seeker: [SeekerNode(), SeekerNode.tick(), SeekerNode.last_word(), main()]
  newton_seeker.nodes.tunable: [Tunable(node), Tunable.refresh()]
  newton_seeker.nodes.unicycle: [UnicycleOptions, UnicycleNode(), UnicycleNode.between_callbacks(), UnicycleNode.last_word(),
    main()]
  newton_seeker.nodes.visualizer: [VisualizerOptions, VisualizerNode(), main()]
  newton_seeker.nodes.watchdog: [WatchdogOptions, WatchdogNode(), WatchdogNode.last_word(), main()]
  newton_seeker.nodes.wifi_sensor: [WifiOptions, WifiNode(), WifiNode.read(), main()]
  newton_seeker.presets: ['make_seeker(robot, sensor, law, params_file)', layered(given), 'preset(kind,
      name)', 'read_parameter_file(path, namespace)', 'checked_section(document, keys, known)']
  newton_seeker.reports: [as_json(result), 'table(header, rows, aligned)', run_report(trace), prediction_report(p),
    sweep_report(results), bench_report(results), scenarios_report(), settings_report(known)]
  newton_seeker.wiring: [Wiring, NODE_SPECS, ALL_SPECS]
  newton_seeker.world: []
  newton_seeker.world.base: [QUIRKS, BaseSpec, 'Base(spec, pose, room, seed)', 'Base.drive(speed, yaw_rate)',
    Base.step(dt)]
  newton_seeker.world.fields: [FieldSpec, FieldSpec.sources, Field, 'Field.value(x, y, t)', Field.peaks(t),
    Quadratic, 'Quadratic.value(x, y, t)', Lamp, 'Lamp.value(x, y, t)', 'Radio(spec, rng)', 'Radio.value(x,
      y, t)', 'make_field(spec, seed)']
  newton_seeker.world.loop: [Ticks, World(scenario), 'World.record(t, reading)', 'run(trace, seeker)',
    'simulate(scenario, seeker)']
  newton_seeker.world.room: [MAX_WALLS, RoomSpec, Room(spec), 'Room.clearance(x, y)', 'Room.stops(start,
      end, radius)', 'Lidar(spec, room, mount, seed)', 'Lidar.scan(t, pose)']
  newton_seeker.world.scenario: [MAX_STEPS, RunSpec, StartSpec, SECTIONS, SETTINGS, 'Scenario(name, settings)',
    Scenario.changed(settings), period_ns(rate), shipped(), parse_assignments(assignments), 'load_scenario(name,
      overrides)']
  newton_seeker.world.sensor: [TICK_SLACK, SensorSpec, 'Sensor(spec, field, seed)', 'Sensor.read(t, x,
      y)']
  newton_seeker.world.survey: ['Survey(samples, smoothing, outside)', 'Survey.value(x, y, t)', Survey.peaks(t),
    load_survey(spec)]
  newton_seeker.world.survey_file: [MAX_BYTES, MAX_ROWS, 'read_samples(path, column)']
  newton_seeker.world.trace: [NUMBERS, COLUMNS, 'tick_record(seeker, command)', Trace(scenario), Trace.append(row),
    Trace.offsets(), Trace.distances(), Trace.ticks(seconds), Trace.dither_ticks, Trace.mean_distance(ticks),
    Trace.first_time(flags), Trace.summary(), Trace.write_csv(path), summary_line(s)]
  newton_seeker.world.view: [Array, 'field_map(scenario, field, t, cells, also)']
