# What release 637ed97 offered. Later releases may add to it and take nothing away, so do not edit it.
commands:
  simulate: [--json, --set, --law, --duration, --seed, --plot, --csv]
  run: [--json, --set, --law, --duration, --seed, --plot, --csv, --real-time-factor]
  compare: [--json, --set, --duration, --seed, --plot, --laws]
  analyze: [--json, --set, --law, --duration, --seed, --plot]
  sweep: [--json, --set, --law, --duration, --seed, --plot]
  bench: [--json, --runs, --first-seed, --only, --map, --survey-dir]
  scenarios: []
  parameters: [--set]
  check: [--move, --duration, --turns, --write, --force, --json, --robot, --sensor, --law, --require-scan,
    --reading-field, --cmd-vel-type, --use-sim-time, --params-file, --set, --driver, --device, --field-topic,
    --cmd-vel-topic, --scan-topic, --odom-topic, --namespace]
  report: [--json, --plot, --survey, --field-topic, --odom-topic, --reading-field, --reading-gain, --reading-offset,
    --sensor]
json:
  simulate house_light --duration 1: [scenario, robot, sensor, law, seed, duration, final_distance, inverse_hessian,
    state, reason, found_at, peak_speed, collisions]
  bench contacts --runs 1: [contacts, contacts/runs, contacts/contacts, contacts/failed_seeds, contacts/moved,
    contacts/least_gap]
csv: [t, x, y, heading, source_x, source_y, collisions, reading, linear, angular, inverse_hessian, washout,
  hessian, state]
scenarios: [burger_light, burger_rf, furnished_room, house_light, house_rf, moving_lamp, paper, turtlebot4_light,
  two_lamps]
executables: [newton-seeker, ble_sensor, field, light_sensor, rviz, seeker, unicycle, visualizer, watchdog,
  wifi_sensor]
launch:
  sim: {scenario: paper, law: '', duration: '', seed: '', set: '', real_time_factor: '1.0', namespace: sim,
    rviz: 'false'}
  robot: {robot: '', sensor: '', law: '', on_found: '', time_limit: '', start_enabled: '', require_scan: '',
    reading_field: '', cmd_vel_type: '', use_sim_time: '', params_file: '', set: '', driver: none, device: '',
    field_topic: field, cmd_vel_topic: '', scan_topic: scan, odom_topic: odom, namespace: '', rviz: 'false',
    goal_topic: '', record: 'false'}
settings:
  search_range: 75.0
  goals_only: false
  reading_gain: 1.0
  reading_offset: 0.0
  field.peak_smoothing: 0.0
  field.wall_loss: 0.0
  field.max_walls: 4
  field.line_of_sight: false
  field.bounce: 0.0
  field.bounce_length: 2.5
  field.dark: []
  sensor.correlation: 0.0
  sensor.repeat: 0.0
  sensor.pattern: 0.0
  sensor.pattern_angle: 0.0
  sensor.pattern_2: 0.0
  sensor.pattern_2_angle: 0.0
  sensor.replay: false
  room.map: ''
  room.plan: none
  room.plan_seed: 0
  room.plan_size: 0.0
  lidar.beams: 360
  lidar.field_of_view: 6.283185307179586
  lidar.range_min: 0.12
  lidar.range_max: 3.5
  lidar.no_return: zero
  lidar.too_near: zero
  lidar.masks: []
  lidar.masked: nan
  lidar.own_parts: []
  lidar.dropped_scans: 0.0
  lidar.clock_offset: 0.0
  lidar.failure: none
  lidar.fails_at: 0.0
  lidar.lateness: 3.0
  odometry.fitted: true
  odometry.speed_error: 0.0
  odometry.yaw_rate_error: 0.0
  odometry.yaw_bias: 0.0
  odometry.x: 0.0
  odometry.y: 0.0
  odometry.heading: 0.0
  odometry.jumps: []
  odometry.outages: []
  odometry.freezes: []
  in_simulation: false
choices:
  robot: [ideal, burger, waffle_pi, turtlebot4, kobuki]
  sensor: [raw, light, rf]
  law: [newton, gradient, fitted_newton, search]
  initial_washout: [first_reading, zero]
  on_found: [track, halt]
  field.kind: [quadratic, lamp, radio, survey]
  field.outside: [fade, silent]
  base.overspeed: [clip, ignore]
  room.plan: [none, flat, office, hall]
  lidar.no_return: [zero, inf, nan, above_max]
  lidar.too_near: [zero, inf, minus_inf, nan]
  lidar.masked: [zero, inf, nan, above_max]
  lidar.failure: [none, silent, blank, frozen, late, covered]
  cmd_vel_type: [auto, twist, twist_stamped]
modules:
  newton_seeker: []
  newton_seeker.analysis: []
  newton_seeker.analysis.averaged: [rotation(heading), Averaged, Averaged.of(scenario), 'Averaged.field(z1,
      z2)', Averaged.derivative(state), Averaged.eigenvalues(), 'Averaged.solve(state, times)', initial_state(scenario),
    'in_plane(scenario, times, states)']
  newton_seeker.analysis.brackets: ['Dither(signal, power)', 'Coefficient(factor, exponent)', Coefficient.limit(),
    dithers(p), 'coefficient(i, j, m)', 'bracket(f, g)', vector_fields(system), 'average(fields, inputs)']
  newton_seeker.analysis.lyapunov: [Certificate(system), 'Certificate.value(z, d_hat)', 'Certificate.rate(z,
      d_hat)', 'Certificate.bound(z, d_hat)']
  newton_seeker.analysis.predict: [SETTLED, has_model(scenario), outside_theorem(scenario), settling_time(scenario),
    warnings(scenario), predict(scenario)]
  newton_seeker.bench: []
  newton_seeker.bench.building_worlds: [DURATION, DRIFT, SURVEY_FILES, 'BuildingField(draw, right, reached,
      rival)', FIELDS, 'draw_building(field, seed, settings, map)']
  newton_seeker.bench.buildings: [LAWS, 'Row(table, field, robot, fault)', ROWS, TABLES, 'Outcome(right,
      wrong, reached_at, ended_at, distance, limit, contacts, reason)', Outcome.time, Outcome.reached,
    'Trial(row, seed, law, map, settings)', Trial.run(), 'run_building(row, seed, law, map, settings)',
    summarise(outcomes), 'choose(table, only, has_survey)', 'measure(rows, seeds, map, survey)']
  newton_seeker.bench.contacts: [DURATION, 'Outcome(contacts, gap, path)', draw(seed), run_trial(seed),
    measure(seeds)]
  newton_seeker.bench.open_floor: ['Row(label, world, settings)', TABLES, 'wilson(successes, runs)', median_interval(values),
    'percentile(values, share)', summarise(outcomes), 'measure(rows, seeds)']
  newton_seeker.bench.parallel: ['run_all(work, jobs)']
  newton_seeker.bench.search_cost: [bytes_held(root), cost_of(scenario), measure_search_cost(duration)]
  newton_seeker.bench.speed: [replay(trace), memory_held(trace), measure_speed()]
  newton_seeker.bench.steering: ['SteeringGains(bias, gain, cutoff, clip)', GAINS, 'Steering(parameters,
      gains)', 'Steering.observe(t, reading, age)', Steering.command(t)]
  newton_seeker.bench.sweep: [MAX_RUNS, 'running_mean(values, count)', mean_distances(trace), measured_settling_time(trace),
    'sweep(scenario, axes)']
  newton_seeker.bench.trial: [WINDOW, 'Outcome(found, entry, distance, orbit, widest, farthest, floor_time,
      declared, declared_distance, d_times_h, collisions, first_declared_distance)', Outcome.time, 'run_trial(world,
      seed, settings)']
  newton_seeker.bench.worlds: [MOVE_TIME, 'BenchWorld(draw, start, radius, duration)', WORLDS, 'draw(name,
      seed, settings)']
  newton_seeker.bringup: []
  newton_seeker.bringup.companions: [ros_arguments(plan), companions(plan)]
  newton_seeker.bringup.including: [scoped, given_arguments, is_direct, final_namespace, seeker_parameters]
  newton_seeker.bringup.launching: [Bringup, describe]
  newton_seeker.bringup.plan: [REAL_TIME_FACTOR, SIM_ARGUMENTS, ROBOT_ARGUMENTS, 'Plan(nodes, namespace,
      remappings, rviz, recorded, warnings)', Plan.simulated, 'simulation(scenario, real_time_factor,
      namespace)', sim_launch(arguments), 'robot_launch(arguments, inherited)', 'check_argument_names(names,
      known)']
  newton_seeker.bringup.recording: [check_recorder(), 'record_command(plan, inherited)']
  newton_seeker.bringup.runner: [ros_is_installed(), loopback_environment(), 'run(trace, real_time_factor)']
  newton_seeker.cli: [main(argv)]
  newton_seeker.cli.analyze: [add_arguments(parser), analyze(args), prediction_report(p)]
  newton_seeker.cli.bench: [add_arguments(parser), bench(args), buildings_report(results), contacts_report(r),
    bench_report(results)]
  newton_seeker.cli.check: [add_arguments(parser), check(args)]
  newton_seeker.cli.compare: [add_arguments(parser), compare(args)]
  newton_seeker.cli.outputs: [STILLS, check_writable(path)]
  newton_seeker.cli.parameters: [add_arguments(parser), parameters(args), settings_report(known)]
  newton_seeker.cli.report: [add_arguments(parser), report(args)]
  newton_seeker.cli.run: [add_arguments(parser), run(args)]
  newton_seeker.cli.runs: [add_settings_flag(parser), 'add_run_arguments(parser, law, animated, csv)',
    'prepare(args, animated)', 'follow(args, trace, ticks)', 'draw(traces, path)', run_report(trace)]
  newton_seeker.cli.scenarios: [add_arguments(parser), scenarios(args), scenarios_report()]
  newton_seeker.cli.simulate: [add_arguments(parser), simulate(args)]
  newton_seeker.cli.sweep: [add_arguments(parser), sweep(args), sweep_report(results)]
  newton_seeker.cli.text: [as_json(result), 'table(header, rows, aligned)', add_json_flag(parser), 'show(args,
      result, text)']
  newton_seeker.control: []
  newton_seeker.control.arrival: [Arrival(), 'Arrival.update(dt, fit, pose, p, trail)', 'Halt(fit, p)',
    'Halt.is_over(y, dt)']
  newton_seeker.control.clearance: ['Clearance(points, errors, fresh, centre, radii)', 'Clearance.room(pose,
      sign, body)']
  newton_seeker.control.clock: [Clock(), Clock.advance(t)]
  newton_seeker.control.conditioning: [NOT_A_READING, 'calibrated(value, p)', 'why_rejected(value, p)',
    'condition(sensor, reading)', SpikeGate(), 'SpikeGate.judge(y, threshold)', SensorHealth(), SensorHealth.at_ceiling,
    'SensorHealth.hear(now, reading)']
  newton_seeker.control.diagnosis: [Diagnosis(), 'Diagnosis.update(dt, trail, p)']
  newton_seeker.control.filters: [MIN_INVERSE_HESSIAN, 'blend(rate, dt)', 'Washout(reading, level)', Washout.level,
    'Washout.step(reading, h, dt)', Riccati(d), 'Riccati.step(hessian, omega_d, dt, max_d)', 'Riccati.assign(q,
      max_d)']
  newton_seeker.control.fit: [LocalFit(), 'LocalFit.add(t, place, signal, p)']
  newton_seeker.control.foray: [Forays(), 'Forays.goal(dt, fit, tightness, p)']
  newton_seeker.control.goals: [GOAL_CHANGE, GoalSelector(seeker), 'GoalSelector.update(pose, may_drive)',
    GoalSelector.stop()]
  newton_seeker.control.guard: [Guard(), Guard.reset(), Guard.sees_behind, Guard.passage, Guard.warning,
    'Guard.see(now, scan, pose, p, pose_at)', 'Guard.top_speed(sign, pose, p)']
  newton_seeker.control.laws: [Law(p), make_law(p)]
  newton_seeker.control.laws.base: ['Sample(y, t, dt, pose, phase)', Law(p), Law.found, Law.source, Law.progress(p),
    Law.restart(), 'Law.observe(sample, pose, p)', 'Law.observe_scan(now, beams, pose, p)', Law.lose_source(p),
    Law.view(pose), 'Law.command(now, phase, pose, p)', Law.forget(), 'Law.learn(y, dt, phase, fit, p)',
    'Law.speed(phase, pose, p)']
  newton_seeker.control.laws.fitted_newton: [FittedNewton(p), FittedNewton.forget(), 'FittedNewton.learn(y,
      dt, phase, fit, p)', 'FittedNewton.speed(phase, pose, p)']
  newton_seeker.control.laws.gradient: [Gradient(p), Gradient.forget(), 'Gradient.learn(y, dt, phase,
      fit, p)', 'Gradient.step_size(washed, dt, phase, p)', 'Gradient.speed(phase, pose, p)']
  newton_seeker.control.laws.newton: [Newton, 'Newton.step_size(washed, dt, phase, p)']
  newton_seeker.control.laws.search: [Search(p), Search.found, Search.source, Search.progress(p), Search.restart(),
    Search.lose_source(p), 'Search.observe(sample, pose, p)', 'Search.observe_scan(now, beams, pose, p)',
    'Search.command(now, phase, pose, p)', Search.view(pose)]
  newton_seeker.control.likelihood: ['Errors(reading, shadow, lasting, heading, broad, passing)', 'Support(over_far,
      over_none)', 'Pattern(support, deviation, rest)', 'source_support(bins, place, p)', 'heading_pattern(bins,
      p)']
  newton_seeker.control.motion: [MAX_STAMP_AGE, ODOMETRY_GAP, 'along_arc(pose, speed, yaw_rate, dt)',
    'travel_time(distance, speeds)', 'seen_from(pose, x, y)', 'placed_at(pose, ahead, left)', 'moved(pose,
      start, end)', Reckoner(), 'Reckoner.measure_pose(now, odometry, limits)', Reckoner.note_motion(),
    'Reckoner.measure(now, speed, yaw_rate, limits)', 'Reckoner.advance(now, dt, limits, keep)', Reckoner.pose_at(when),
    Reckoner.place_at(when)]
  newton_seeker.control.odometry: ['is_possible(move, seconds, command, limits)', Following(), 'Following.add(commanded,
      measured, dt)', Following.complaint]
  newton_seeker.control.own_parts: [OwnParts(), 'OwnParts.find(fan, ranges, near, heading)']
  newton_seeker.control.record: ['tick_record(seeker, command)']
  newton_seeker.control.recovery: [Recovery(), Recovery.turn(p), 'Recovery.speed(wanted, dt, pose, p)',
    'Recovery.note(dt, held, guard, steering, p)', LookAround(), LookAround.yaw_rate(p), 'LookAround.update(dt,
      held, p)', Slide(), 'Slide.speed(wanted, p)', 'Slide.update(dt, wanted, held, p)', LeavePassage(),
    'LeavePassage.speed(wanted, dt, axis, pose, p)']
  newton_seeker.control.scan: [SECTORS, 'Scan(ranges, angle_min, angle_increment, range_min, range_max,
      stamp)', 'Beams(bearings, ranges, reach)', 'beams_of(scan, p)', stamp_of(scan), sectors_of(bearings),
    'widened(flags, by)', 'Fan(first, step, count)', Fan.beam_at(bearings), 'Sweep(fan, ranges, limits,
      pose, lidar_x)', Sweep.toward(points)]
  newton_seeker.control.scan_filter: [NARROW, ROUNDING, ScanFilter(), ScanFilter.is_camera, 'ScanFilter.read(scan,
      raw, pose, p)', ScanFilter.trust(sweep)]
  newton_seeker.control.scan_health: [Stamps(), 'Stamps.lag(now, stamp)', Standstill(), 'Standstill.is_belied(ranges,
      standing)', Scenery(), Scenery.reset(), Scenery.forget(), 'Scenery.is_frozen(raw, sweep, body)',
    'Scenery.note(now, sweep)', Scenery.misses(blank)]
  newton_seeker.control.seeker: [Seeker(parameters), Seeker.parameters, Seeker.reset(), Seeker.enable(),
    Seeker.disable(), 'Seeker.observe(t, reading, age)', 'Seeker.observe_scan(t, scan)', Seeker.expect_scan(expected),
    'Seeker.observe_odometry(t, x, y, heading)', 'Seeker.observe_speeds(t, linear, angular)', Seeker.command(t),
    Seeker.enabled, Seeker.inverse_hessian, Seeker.at_bound, Seeker.hessian, Seeker.washout, Seeker.source,
    Seeker.goal, Seeker.view, Seeker.state, Seeker.status]
  newton_seeker.control.status: ['Status(state, reason, ok)', Cause, Cause.NO_READING, Cause.STARTING,
    Cause.SILENT_SCAN, Cause.NO_SCAN, Cause.DISABLED, Cause.BAD_CLOCK, Cause.OUT_OF_TIME, Cause.STALE_READING,
    Cause.STALE_SCAN, Cause.LATE_SCAN, Cause.FROZEN_SCAN, Cause.BLANK_SCAN, Cause.COVERED_LIDAR, Cause.NO_ODOMETRY,
    Cause.TOO_SLOW, Cause.FROZEN, Cause.SATURATED, Cause.UNREACHABLE, Cause.LOOKED_EVERYWHERE, Cause.BLOCKED,
    Cause.LOOKING, Cause.OBSTRUCTED, Cause.EMPTY_SCAN, Cause.SCAN_OUT_OF_STEP, Cause.NOT_FOLLOWING, Cause.SILENT_ODOMETRY,
    Cause.NO_SLOPE, Cause.FOLLOWS_HEADING, Cause.LASTING_ERRORS, Cause.MEASURING, Cause.CLIMBING, Cause.EXPLORING,
    Cause.APPROACHING, Cause.CONFIRMING, Cause.TRACKING, Cause.HALTED]
  newton_seeker.control.supervisor: [outage(p), 'Supervisor(clock, enabled)', Supervisor.reset(), Supervisor.note_driving(dt),
    'Supervisor.note_reading(reading, p)', Supervisor.note_command(), Supervisor.note_blocked(unseen),
    Supervisor.note_found(), Supervisor.is_frozen(p), 'Supervisor.stop_cause(scanned_at, p)', Supervisor.warning(p),
    Supervisor.odometry_warning(reckoner), Supervisor.details(p)]
  newton_seeker.control.surroundings: [HIDDEN, Obstacles(), Obstacles.points, Obstacles.errors, Obstacles.fresh,
    'Obstacles.drift(start, end)', 'Obstacles.update(sweep, working, motion, keep)', Obstacles.forget(sectors),
    SeenFloor(), 'SeenFloor.drift(driven, turned)', 'SeenFloor.enter(sweep, radius, hidden)', 'SeenFloor.room(pose,
      sign, radius, length)']
  newton_seeker.control.trail: ['Bins(t, x, y, heading, signal, readings)', Trail(), 'Trail.add(t, pose,
      signal, p)', Trail.mark_break(), 'Trail.latest(count, across_breaks)', Trail.overview()]
  newton_seeker.drivers: []
  newton_seeker.drivers.ble: ['BeaconPicker(wanted, now)', 'BeaconPicker.accept(address, name, level,
      now)', BeaconPicker.problem(now), 'BeaconScanner(beacon, adapter, deliver)', BeaconScanner.problem,
    BeaconScanner.listen(seconds), BeaconScanner.close()]
  newton_seeker.drivers.iio: ['light_channel(devices, device)', illuminance(channel)]
  newton_seeker.drivers.kernel: [read_file(path)]
  newton_seeker.drivers.nl80211: [link_levels(interface)]
  newton_seeker.drivers.wifi: ['wifi_level(table, interface)']
  newton_seeker.nodes: []
  newton_seeker.nodes.ble_sensor: [BleOptions, BleNode(), BleNode.between_callbacks(), BleNode.on_shutdown(),
    main()]
  newton_seeker.nodes.field: [FieldNode(), main()]
  newton_seeker.nodes.light_sensor: [LightOptions, LightNode(), LightNode.read(), main()]
  newton_seeker.nodes.rviz: [FrameFinder(frames), main()]
  newton_seeker.nodes.seeker: [SeekerNode(), SeekerNode.tick(), SeekerNode.on_shutdown(), main()]
  newton_seeker.nodes.unicycle: [UnicycleOptions, UnicycleNode(), UnicycleNode.between_callbacks(), UnicycleNode.on_shutdown(),
    main()]
  newton_seeker.nodes.visualizer: [VisualizerOptions, VisualizerNode(), main()]
  newton_seeker.nodes.watchdog: [WatchdogOptions, WatchdogNode(), WatchdogNode.on_shutdown(), main()]
  newton_seeker.nodes.wifi_sensor: [WifiOptions, WifiNode(), WifiNode.read(), main()]
  newton_seeker.plots: []
  newton_seeker.plots.animate: ['animate(traces, path)']
  newton_seeker.plots.plane: [COLOURS, 'in_frame(axes, origin)', 'draw_cells(axes, values, cell, origin)',
    'draw_world(axes, trace, field, extent, t)', 'draw_walls(axes, room)', 'draw_sources(axes, field,
      t)']
  newton_seeker.plots.recording: ['plot_recording(analysis, path)']
  newton_seeker.plots.search: ['Snapshot(view, origin)', 'replay(trace, rows)', 'SearchPanel(axes, like,
      room)', SearchPanel.show(snapshot), 'SearchPanel.show_route(snapshot, label)']
  newton_seeker.plots.stills: ['plot_run(trace, path, averaged)', 'plot_comparison(traces, path)', 'plot_sweep(results,
      path)']
  newton_seeker.presets: ['make_seeker(robot, sensor, law, params_file)', layered(given), 'preset(kind,
      name)', 'read_parameter_file(path, namespace)']
  newton_seeker.records: []
  newton_seeker.records.bag: ['Bag(path, scratch)', Bag.messages(topics), open_bag(path), progress(items)]
  newton_seeker.records.check_base: ['measure(seen, p)', 'judge(seen, m, p)']
  newton_seeker.records.check_lidar: ['measure(seen, p)', 'judge(seen, m, p)']
  newton_seeker.records.check_sensor: [WELL_TIMED, 'measure(seen, p)', 'judge(seen, m, p)']
  newton_seeker.records.checklist: ['measure(seen, p)', 'judge(seen, figures, p)', measured_settings(figures)]
  newton_seeker.records.decoding: [decoder(topic)]
  newton_seeker.records.finding: [OK, WARNING, FAILURE, 'Finding(item, result, text, cure)', 'failure(item,
      problem)', hertz(rate), short(type_name)]
  newton_seeker.records.heading: [SIGNIFICANT, 'Pattern(amplitude, second, angle, error, misfit)', 'Turn(pattern,
      delay, delay_error)', 'on_the_spot(times, signals, heading_times, headings)', 'on_a_drive(poses,
      signals, source)']
  newton_seeker.records.members: [default_member(message), 'number_at(message, member)', 'numeric_members(message,
      prefix)', planar_pose(message)]
  newton_seeker.records.observations: ['Sweep(time, age, scan)', 'Odometry(time, x, y, heading, yaw_rate)',
    Channel, Observations, Observations.turn_start, Observations.forget_from(time), Observations.readings(p)]
  newton_seeker.records.readings: [DECIBELS, 'Readings(times, values)', Readings.where(keep), Readings.signals(sensor),
    Readings.fresh(), median_rate(times), mean_rate(times), step(values), noise_at_rest(readings), noise_in_motion(readings),
    saturated_share(values), 'likely_sensor(values, says_light)']
  newton_seeker.records.recording: ['read_run(path, field_topic, odom_topic, member)']
  newton_seeker.records.routine: ['Routine(seen, p, duration, turns)', Routine.command(now)]
  newton_seeker.records.run: ['Run(topics, readings, says_light, track, commands, statuses, notes)', 'Located(belief,
      estimate, covariance)', 'Analysis(run, sensor, gain, offset)', Analysis.source, Analysis.summary(),
    Analysis.states(), Analysis.write_survey(path)]
  newton_seeker.records.salvage: [MCAP, SQLITE, ZSTD, 'Topic(name, type, definition)', DamageError, salvage(path)]
  newton_seeker.records.topics: [ILLUMINANCE, 'Chosen(reading, odometry, commands, status)', 'choose_topics(counts,
      field, odom, has_member)']
  newton_seeker.records.track: ['Track(times, poses)', Track.length, Track.poses_at(times)]
  newton_seeker.records.turning: [FOLLOWS, TURNS, 'Following(pose, twist)', 'following(seen, p)', 'sensor_turn(seen,
      p)']
  newton_seeker.ros: []
  newton_seeker.ros.body: [truth_topic(spec), 'Body(node, base, spec, has_lidar, odometry)', 'Body.publish(ns,
      scan, t)', 'scan_stamp(ns, scan, t)', 'transform(stamp, parent, child, pose)']
  newton_seeker.ros.clock_watch: [ClockWatch(node), ClockWatch.refresh()]
  newton_seeker.ros.command_link: ['CommandLink(node, wiring)', CommandLink.wanted_type(), CommandLink.refresh(),
    'CommandLink.send(linear, angular)', CommandLink.stop(), SimulatedCommandLink, 'SimulatedCommandLink.send(linear,
      angular)', NoCommands, NoCommands.refresh(), 'NoCommands.send(linear, angular)', NoCommands.stop()]
  newton_seeker.ros.copies: [SimulatorNode, 'SimulatorNode.create_publisher(kind, topic)']
  newton_seeker.ros.listeners: [UNKNOWN_NODE, is_observer(node_name)]
  newton_seeker.ros.lockstep: [Inbox(), 'Inbox.hold(topic, identity, deliver)', Inbox.deliver(t), note_sender(node),
    'receive_notes(node, receive)']
  newton_seeker.ros.markers: ['robot_markers(pose, radius, estimate, status, frame)', 'place_markers(markers,
      origin, frame)', 'world_markers(scenario, field, t)']
  newton_seeker.ros.messages: [FRAME, PATH_POSES, nanoseconds(stamp), stamp_at(ns), frame_of(odom), pose_message(pose),
    Trail(node), 'Trail.add(pose, frame)', Trail.publish()]
  newton_seeker.ros.odometry_link: ['OdometryLink(node, now, deliver)', OdometryLink.problem]
  newton_seeker.ros.parameters: ['given_parameters(node, known)', uses_sim_time(node), 'declare(node,
      known, values, live)', 'read_options(node, kind)']
  newton_seeker.ros.probe: ['Probe(routine, seen, settings)', Probe.on_shutdown(), 'probe(routine, seen,
      settings, ros_arguments)']
  newton_seeker.ros.process: [LATCHED, ANY_PUBLISHER, ProcessNode, 'ProcessNode.every(period, callback)',
    ProcessNode.create_publisher(), ProcessNode.between_callbacks(), ProcessNode.on_shutdown(), 'run_node(make,
      args)']
  newton_seeker.ros.reader: [REMINDER, ReaderOptions, ReaderNode, 'ReaderNode.start(kind, rate)', ReaderNode.read()]
  newton_seeker.ros.reading_link: ['ReadingLink(node, wiring, deliver)', ReadingLink.problem, ReadingLink.refresh()]
  newton_seeker.ros.reporter: ['Reporter(node, seeker, base_frame)', Reporter.estimates(), 'Reporter.status(status,
      log)']
  newton_seeker.ros.scenario_options: [ScenarioOptions, ScenarioOptions.load()]
  newton_seeker.ros.search_outputs: ['SearchOutputs(node, seeker, base_frame)', SearchOutputs.on_odometry(odom),
    SearchOutputs.refresh(may_drive), SearchOutputs.stop(), SearchOutputs.close()]
  newton_seeker.ros.tunable: [Tunable(node), Tunable.refresh()]
  newton_seeker.search: []
  newton_seeker.search.belief: ['Belief(places, chances, estimate)', 'Belief.of(places, weights)', 'Belief.within(radius,
      place)', Belief.covariance, 'on_lattice(likelihood, places, focus)']
  newton_seeker.search.coverage: [LOOK, Coverage(), 'Coverage.look(eye, level, flat, grid, roadmap)']
  newton_seeker.search.floor_map: [FloorMap(), FloorMap.clear(), 'FloorMap.add_scan(now, lidar, heading,
      beams)', 'FloorMap.routes(robot, p)', 'FloorMap.prior(box, routes, robot)', FloorMap.close(place)]
  newton_seeker.search.follower: [ARRIVED, Follower(), Follower.follow(route), 'Follower.command(now,
      robot, heading, weave, floor, p)']
  newton_seeker.search.goals: ['novelty(distance, stride)', 'is_exhausted(inference, routes, new, allowed)',
    'most_promising(inference, routes, new, robot, heading, present, rivals)', 'nearest(routes, place)']
  newton_seeker.search.grid: [CELL, SIZE, HALF_WIDTH, SIGHT, OPEN, cell_of(places), 'place_of(rows, columns)',
    'union(a, b)', 'grown(box, by, size)', around(place), Grid(), 'Grid.add_scan(lidar, bearings, ranges,
      reach)', Grid.refresh(), Grid.clearance(places), 'Grid.in_sight(eye, places, reach, depth)']
  newton_seeker.search.inference: ['Inference(belief, clean, sloped, strongest, stride, faint, open_to_doubt)',
    'is_clean(stretches, sensor)', 'from_radio(stretches, sensor, places, prior, walls, settled)', 'from_light(stretches,
      places, prior, coverage, box, grid)']
  newton_seeker.search.light: ['Brightest(place, level, tolerance, t)', brightest(stretches), is_flat(stretches),
    'stands_out(stretches, centre)', 'likelihood(stretches, centre, radii)', outdated(stretches)]
  newton_seeker.search.likelihood: ['Prior(heights, gain, antenna)', 'Likelihood(stretches, levels, covariance,
      prior)']
  newton_seeker.search.locate: ['locate(poses, signals, sensor, period)']
  newton_seeker.search.matching: [Matcher(), 'Matcher.correction(lidar, points)', Matcher.add(points)]
  newton_seeker.search.mission: [Phase, Phase.EXPLORING, Phase.APPROACHING, Phase.ARRIVED, Phase.FOUND,
    Phase.UNREACHABLE, Phase.LOOKED_EVERYWHERE, Mission(), Mission.forget_signal(), Mission.goal, Mission.reject_peak(),
    'Mission.command(dt, robot, heading, p)']
  newton_seeker.search.radio: [SUMMIT_PLACES, 'in_decibels(stretches, sensor)', strongest(stretches),
    noise_density(stretches), 'RadioModel(stretches, walls)', 'RadioModel.summit(places, source)', outdated(stretches)]
  newton_seeker.search.roadmap: [BLOCK, SPACING, BLOCKS, blocks_of(cells), cells_of(blocks), 'Routes(places,
      cost, previous)', Routes.to(index), Roadmap(grid), Roadmap.places(box), Roadmap.refresh(cells),
    'Roadmap.graph(box, least_clearance)', 'Roadmap.routes(box, graph, robot)']
  newton_seeker.search.threads: [one_thread()]
  newton_seeker.search.track: [STRETCH, Track(capacity), Track.stretches, 'Track.add(t, place, heading,
      y)', Track.split(), Track.keep(which), Track.close(t), 'merged(stretches, keys)', 'squares(places,
      side)']
  newton_seeker.search.verdict: [AT_GOAL, Verdict(), Verdict.settled, 'Verdict.update(now, inference,
      routes, robot)', 'Verdict.reject(now, place)', 'Verdict.judge(inference, goal, robot, grid, p)',
    'Verdict.still_holds(inference, robot, grid, p)', 'Verdict.has_faded(stretches, clean, p)']
  newton_seeker.search.view: ['Raster(values, origin, cell)', 'SearchView(pose, occupancy, belief, route,
      estimate, covariance)']
  newton_seeker.settings: []
  newton_seeker.settings.errors: [SeekerError]
  newton_seeker.settings.files: [MAX_YAML_BYTES, MAX_YAML_VALUES, config_dir(), 'read_text(path, max_bytes)',
    'Document(text, name)', Document.read(path), 'Document.error(keys, message)', Document.mapping()]
  newton_seeker.settings.gains: [resolve(given), forward_only(p)]
  newton_seeker.settings.laws: ['LawEntry(class_name, recipe, explores)', LAW_TABLE]
  newton_seeker.settings.limits: [Limits, Limits.ideal, Limits.speed_range(yaw_rate), Limits.feasible_yaw_rate(yaw_rate),
    'Limits.on_step(speed, low, high)', Limits.truncated(command), 'Limits.follow(speed, target, dt)']
  newton_seeker.settings.node: [PARENT_VARIABLE, NodeSettings, NODE_SPECS, ALL_SPECS, is_ros_parameter(name),
    'is_misspelt(name, known)']
  newton_seeker.settings.parameter_file: [NoSection, 'ParameterFile(path, namespace)', ParameterFile.for_seeker(warn),
    ParameterFile.for_node(node), 'checked_section(document, keys, known)', 'full_name(namespace, name)',
    'parameter_text(parameters, sections)']
  newton_seeker.settings.parameters: [ROBOTS, SENSORS, LAWS, ORDERED, Parameters, Parameters.explores,
    Parameters.uses_odometry, Parameters.speed_bounds, Parameters.speed_bounds_at(yaw_rate), SPECS, period_ns(rate)]
  newton_seeker.settings.recipes: ['Recipe(turn_radius, dither_ratio, riccati_ratio, max_inverse_hessian,
      dither_share, washout_ratio, feedback, feedback_limit, approach_ratio, search_radius, search_swing,
      track_radius, track_swing, leash, foray_length, trust_radius, min_memory_turn, max_memory_turn,
      min_evidence, full_evidence, peak_evidence, drift_share, found_turn)', RECIPES, 'recipe_for(law,
      sensor, reverses)']
  newton_seeker.settings.schema: [UNLIMITED, Spec, Spec.allowed, 'Spec.convert(name, value)', 'setting(default,
      unit, meaning)', specs(cls), 'suggestion(word, names)', 'check(known, values)']
  newton_seeker.world: []
  newton_seeker.world.base: [QUIRKS, BaseSpec, 'Base(spec, pose, room, seed)', 'Base.drive(speed, yaw_rate)',
    Base.step(dt)]
  newton_seeker.world.bounce: ['Bounce(room, length, lamps)', 'Bounce.share(lamp, x, y)']
  newton_seeker.world.field_spec: [FieldSpec, FieldSpec.sources]
  newton_seeker.world.fields: [Field, 'Field.value(x, y, t)', Field.peaks(t), Quadratic, 'Quadratic.value(x,
      y, t)', 'Lamp(spec, room)', 'Lamp.value(x, y, t)', 'Radio(spec, rng, room)', 'Radio.value(x, y,
      t)', 'make_field(spec, seed, room)']
  newton_seeker.world.file_version: [file_version(path)]
  newton_seeker.world.furniture: [CELL, cells(metres), 'draw_cells(rng, low, high)', 'Box(x1, y1, x2,
      y2)', Box.width, Box.depth, Box.area, Box.flipped, Box.overlap(other), 'Box.is_near(other, gap)',
    'furnish(rng, use, floor, doors)']
  newton_seeker.world.grid: ['Grid(free, cell, origin, doubtful)', 'Grid.look_up(mask, x, y)', 'Grid.clearance(x,
      y)', 'Grid.open_place_near(x, y)', 'Grid.cast(x, y, angles, reach)', 'Grid.walls_between(a, b)',
    Grid.outline]
  newton_seeker.world.lidar: [FAILURES, LidarSpec, LidarSpec.code(name), 'Lidar(spec, room, mount, seed,
      lidar)', 'Lidar.scan(t, pose)']
  newton_seeker.world.loop: [World(scenario), 'World.step(t, dt)', 'World.record(t, reading)', 'run(trace,
      seeker)', 'simulate(scenario, seeker)']
  newton_seeker.world.map_file: [MAX_CELLS, MAX_SIDE, load_map(path), map_files(path)]
  newton_seeker.world.map_image: ['read_image(path, check_size)']
  newton_seeker.world.odometry: [OdometrySpec, OdometrySpec.is_exact, 'Odometry(spec, base, seed)', 'Odometry.step(t,
      dt)', Odometry.frame, as_received(pose)]
  newton_seeker.world.plans: ['make_plan(kind, seed, size)']
  newton_seeker.world.room: [MAX_WALLS, PLANS, RoomSpec, RoomSpec.has_walls, Room(spec), Room.segments,
    'Room.clearance(x, y)', 'Room.stops(start, end, radius)', 'Room.cast(x, y, angles, reach)', 'Room.walls_between(a,
      b)']
  newton_seeker.world.scenario: [MAX_STEPS, RunSpec, StartSpec, SECTIONS, SETTINGS, 'Scenario(name, settings)',
    Scenario.changed(settings), shipped(), parse_assignments(assignments), 'load_scenario(name, overrides)']
  newton_seeker.world.sensor: [TICK_SLACK, SensorSpec, 'Sensor(spec, field, seed)', 'Sensor.read(t, x,
      y, heading)']
  newton_seeker.world.survey: ['Survey(samples, smoothing, outside, peak_smoothing)', 'Survey.value(x,
      y, t)', Survey.peaks(t), Survey.residuals, load_survey(spec)]
  newton_seeker.world.survey_file: [MAX_BYTES, MAX_ROWS, 'read_samples(path, column)', read_outline(path),
    value_columns(path)]
  newton_seeker.world.trace: [NUMBERS, COLUMNS, Trace(scenario), Trace.append(row), Trace.offsets(), Trace.distances(),
    Trace.ticks(seconds), Trace.dither_ticks, Trace.mean_distance(ticks), Trace.first_time(flags), Trace.summary(),
    Trace.write_csv(path), summary_line(s)]
  newton_seeker.world.view: ['field_map(scenario, field, t, cells, also)']
  newton_seeker.world.ways: [Ways(room), 'Ways.lengths(x, y, radius)', 'Ways.interpolate(values, x, y)',
    ways_in(room)]
