AWSTemplateFormatVersion: "2010-09-09"
Transform: AWS::Serverless-2016-10-31
Description: presend checks a chat message before it is sent.

Parameters:
  ThrottleRate:
    Type: Number
    Default: 1200
    MinValue: 1
    Description: Steady requests a second on each gateway route, over all callers.
  ThrottleBurst:
    Type: Number
    Default: 1200
    MinValue: 1
    Description: Requests that each gateway route accepts in a burst.
  CorsOrigins:
    Type: String
    Default: ""
    AllowedPattern: '^$|^\*$|^https?://[^\s,/]+(,https?://[^\s,/]+)*$'
    ConstraintDescription: must be origins such as https://chat.example.com, separated by commas, with no spaces or paths
    Description: Web origins that may call the API, separated by commas. Empty turns CORS off.
  JwtIssuer:
    Type: String
    Default: ""
    AllowedPattern: '^$|^https://\S+$'
    ConstraintDescription: must be an https:// URL
    Description: Issuer of your members' JWTs, which it must sign with RSA. Empty leaves the /app routes closed.
  JwtAudience:
    Type: String
    Default: ""
    AllowedPattern: '^$|^[^\s,]+(,[^\s,]+)*$'
    ConstraintDescription: must be audiences separated by commas, with no spaces
    Description: Accepted audiences of those JWTs, separated by commas.
  PublicUrl:
    Type: String
    Default: ""
    AllowedPattern: '^$|^https://\S+$'
    ConstraintDescription: must be an https:// URL
    MaxLength: 150
    Description: The API's address, if a proxy or a base path hides it. Only Perspective clients need it.
  DropUnknownAttributes:
    Type: String
    Default: "false"
    AllowedValues: ["true", "false"]
    Description: Whether to leave out the Perspective attributes that presend can't score, and not refuse the request.
  Recording:
    Type: String
    Default: "false"
    AllowedValues: ["true", "false"]
    Description: Whether to keep flagged and reported messages, for moderators, strikes and appeals.
  RetentionDays:
    Type: Number
    Default: 30
    MinValue: 1
    MaxValue: 3650
    Description: Days to keep the text of those messages.
  ReloadSeconds:
    Type: Number
    Default: 60
    MinValue: 1
    Description: How often a warm function looks for a new bundle and for changed keys.
  MemorySize:
    Type: Number
    Default: 1769
    MinValue: 1024
    MaxValue: 10240
    Description: The function's memory in MB. 1769 buys one whole vCPU.
  ProvisionedConcurrency:
    Type: Number
    Default: 0
    MinValue: 0
    Description: Copies of the public function to keep warm. Each is billed while idle. A new account's concurrency quota of 10 leaves room for none.
  QueueMode:
    Type: String
    Default: "false"
    AllowedValues: ["true", "false"]
    Description: Whether to also check messages from an SQS queue.
  ImageProvider:
    Type: String
    Default: none
    AllowedValues: [none, rekognition, vision, local]
    Description: Who judges photos. Any but none adds a function for them.
  MediaOrigins:
    Type: String
    Default: ""
    AllowedPattern: '^$|^https://[^\s,/*@]+(,https://[^\s,/*@]+)*$'
    ConstraintDescription: must be origins such as https://cdn.example.com, separated by commas, with no spaces or paths
    Description: Web origins that photos may be fetched from, separated by commas.
  MediaBucket:
    Type: String
    Default: ""
    AllowedPattern: '^$|^[a-z0-9.-]+(/[\w.-]+)*$'
    ConstraintDescription: must be BUCKET or BUCKET/FOLDER, without s3://
    Description: The bucket, or BUCKET/FOLDER, that photos may be read from.
  VendorShare:
    Type: Number
    Default: 0
    MinValue: 0
    MaxValue: 100
    Description: The percentage of members whose text goes to CleanTalk.
  VendorShadow:
    Type: String
    Default: "false"
    AllowedValues: ["true", "false"]
    Description: Whether to only count CleanTalk's opinions, and not use them.
  IpReputation:
    Type: String
    Default: "false"
    AllowedValues: ["true", "false"]
    Description: Whether to ask CleanTalk about senders' IP addresses.
  CountryLookup:
    Type: String
    Default: "false"
    AllowedValues: ["true", "false"]
    Description: Whether to find senders' countries in the bucket's country.mmdb.
  AlarmEmail:
    Type: String
    Default: ""
    AllowedPattern: '^$|^[^@\s]+@[^@\s]+$'
    ConstraintDescription: must be an e-mail address
    Description: Where to send alarms. Empty sends them only to the alarm topic.
  LogLevel:
    Type: String
    Default: INFO
    AllowedValues: [DEBUG, INFO, WARNING, ERROR]
    Description: Level of the function's logs. No level logs message text.
  LogRetentionDays:
    Type: Number
    Default: 30
    AllowedValues: [1, 3, 5, 7, 14, 30, 60, 90, 120, 150, 180, 365, 400, 545, 731]
    Description: Days to keep the function's logs and the access logs.

Rules:
  IssuerNeedsAudience:
    RuleCondition: !Not [!Equals [!Ref JwtIssuer, ""]]
    Assertions:
      - Assert: !Not [!Equals [!Ref JwtAudience, ""]]
        AssertDescription: JwtIssuer needs JwtAudience.
  ShadowNeedsShare:
    RuleCondition: !Equals [!Ref VendorShadow, "true"]
    Assertions:
      - Assert: !Not [!Equals [!Ref VendorShare, "0"]]
        AssertDescription: VendorShadow needs a VendorShare above 0.
  AudienceNeedsIssuer:
    RuleCondition: !Not [!Equals [!Ref JwtAudience, ""]]
    Assertions:
      - Assert: !Not [!Equals [!Ref JwtIssuer, ""]]
        AssertDescription: JwtAudience needs JwtIssuer.

Conditions:
  HasCors: !Not [!Equals [!Ref CorsOrigins, ""]]
  HasJwt: !Not [!Equals [!Ref JwtIssuer, ""]]
  HasAlarmEmail: !Not [!Equals [!Ref AlarmEmail, ""]]
  HasQueue: !Equals [!Ref QueueMode, "true"]
  HasImages: !Not [!Equals [!Ref ImageProvider, none]]
  UsesRekognition: !Equals [!Ref ImageProvider, rekognition]
  UsesVision: !Equals [!Ref ImageProvider, vision]
  UsesLocalModel: !Equals [!Ref ImageProvider, local]
  HasMediaBucket: !Not [!Equals [!Ref MediaBucket, ""]]
  HasVendor: !Not [!Equals [!Ref VendorShare, "0"]]
  HasReputation: !Equals [!Ref IpReputation, "true"]
  HasCountries: !Equals [!Ref CountryLookup, "true"]
  IsKeptWarm: !Not [!Equals [!Ref ProvisionedConcurrency, "0"]]
  IsRecording: !Equals [!Ref Recording, "true"]

Globals:
  Function:
    Environment:
      Variables:
        PRESEND_BUNDLE: !Sub s3://${Bucket}
        PRESEND_RELOAD_SECONDS: !Ref ReloadSeconds
        PRESEND_STORE: !If [IsRecording, !Ref ReviewTable, ""]
        PRESEND_TOPIC: !If [IsRecording, !Ref EventTopic, ""]
        PRESEND_RETENTION_DAYS: !Ref RetentionDays
        # The stack's id holds a random part that is not in the table, nor in a copy of it.
        PRESEND_ACTIVITY_SECRET: !Ref AWS::StackId
        # Each is read at its first use, and only a function that uses it has the right to.
        PRESEND_VENDOR_SHARE: !Ref VendorShare
        PRESEND_VENDOR_SHADOW: !Ref VendorShadow
        PRESEND_CLEANTALK_KEY: !If [HasVendor, !Sub "secretsmanager:${AWS::StackName}/cleantalk", ""]
        PRESEND_REPUTATION_KEY: !If [HasReputation, !Sub "secretsmanager:${AWS::StackName}/reputation", ""]
        PRESEND_COUNTRY_DATABASE: !If [HasCountries, !Sub "s3://${Bucket}/country.mmdb", ""]
        POWERTOOLS_SERVICE_NAME: !Ref AWS::StackName
        POWERTOOLS_LOG_LEVEL: !Ref LogLevel
        # Lambda has no /dev/shm, which joblib would probe and warn about at each cold start.
        JOBLIB_MULTIPROCESSING: "0"

Resources:
  # Storage

  Bucket:
    Type: AWS::S3::Bucket
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    Properties:
      BucketEncryption:
        ServerSideEncryptionConfiguration:
          - ServerSideEncryptionByDefault:
              SSEAlgorithm: AES256
      OwnershipControls:
        Rules:
          - ObjectOwnership: BucketOwnerEnforced
      PublicAccessBlockConfiguration:
        BlockPublicAcls: true
        BlockPublicPolicy: true
        IgnorePublicAcls: true
        RestrictPublicBuckets: true
      VersioningConfiguration:
        Status: Enabled

  BucketPolicy:
    Type: AWS::S3::BucketPolicy
    # The bucket outlives the stack, and must stay TLS-only when it does.
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    Properties:
      Bucket: !Ref Bucket
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Sid: TlsOnly
            Effect: Deny
            Principal: "*"
            Action: s3:*
            Resource:
              - !GetAtt Bucket.Arn
              - !Sub ${Bucket.Arn}/*
            Condition:
              Bool:
                aws:SecureTransport: "false"

  # These two exist whatever Recording is, so that turning it off deletes nothing.

  ReviewTable:
    Type: AWS::DynamoDB::Table
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    # No backups: they would keep text past its expiry and a member past their erasure.
    Properties:
      BillingMode: PAY_PER_REQUEST
      AttributeDefinitions:
        - {AttributeName: pk, AttributeType: S}
        - {AttributeName: sk, AttributeType: S}
        - {AttributeName: lane, AttributeType: S}
        - {AttributeName: rank, AttributeType: S}
      KeySchema:
        - {AttributeName: pk, KeyType: HASH}
        - {AttributeName: sk, KeyType: RANGE}
      GlobalSecondaryIndexes:
        - IndexName: lanes
          KeySchema:
            - {AttributeName: lane, KeyType: HASH}
            - {AttributeName: rank, KeyType: RANGE}
          Projection:
            ProjectionType: ALL
      TimeToLiveSpecification:
        AttributeName: expires_at
        Enabled: true

  EventTopic:
    Type: AWS::SNS::Topic
    Properties:
      KmsMasterKeyId: alias/aws/sns

  # What every function may do

  SharedPolicy:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action: s3:GetObject
            Resource:
              - !Sub ${Bucket.Arn}/live.json
              - !Sub ${Bucket.Arn}/versions/*
              - !Sub ${Bucket.Arn}/files/*
          # Without it S3 answers 403 for a missing object, and "nothing published yet"
          # can't be told from a fault.
          - Effect: Allow
            Action: s3:ListBucket
            Resource: !GetAtt Bucket.Arn
          - !If
            - IsRecording
            - Effect: Allow
              # BatchWriteItem erases a member, and what any function wrote during an erasure.
              Action: [dynamodb:GetItem, dynamodb:PutItem, dynamodb:BatchWriteItem, dynamodb:Query]
              Resource: !GetAtt ReviewTable.Arn
            - !Ref AWS::NoValue
          - !If
            - IsRecording
            - Effect: Allow
              Action: sns:Publish
              Resource: !Ref EventTopic
            - !Ref AWS::NoValue

  # The public function

  HttpFunction:
    Type: AWS::Serverless::Function
    Metadata:
      BuildMethod: makefile
    Properties:
      Description: Checks chat messages.
      CodeUri: .
      Handler: presend.lambdas.http.handler
      Runtime: python3.13
      Architectures: [x86_64]
      MemorySize: !Ref MemorySize
      Timeout: 20
      Role: !GetAtt HttpRole.Arn
      AutoPublishAlias: live
      AutoPublishAliasAllProperties: true
      # SAM doesn't see a parameter's value, so a new one would never reach the alias. Naming each
      # here makes CloudFormation publish a version when one changes.
      VersionDescription: !Sub ${MemorySize} ${ReloadSeconds} ${Recording} ${RetentionDays} ${LogLevel} ${DropUnknownAttributes} ${VendorShare} ${VendorShadow} ${IpReputation} ${CountryLookup} ${PublicUrl}
      ProvisionedConcurrencyConfig: !If
        - IsKeptWarm
        - ProvisionedConcurrentExecutions: !Ref ProvisionedConcurrency
        - !Ref AWS::NoValue
      LoggingConfig:
        LogGroup: !Ref HttpLogs
      Environment:
        Variables:
          PRESEND_KEYS: !Sub s3://${Bucket}/keys.json
          PRESEND_URL: !Ref PublicUrl
          PRESEND_DROP_UNKNOWN_ATTRIBUTES: !Ref DropUnknownAttributes

  HttpLogs:
    Type: AWS::Logs::LogGroup
    Properties:
      RetentionInDays: !Ref LogRetentionDays

  HttpRole:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Principal:
              Service: lambda.amazonaws.com
            Action: sts:AssumeRole
      ManagedPolicyArns: [!Ref SharedPolicy]
      Policies:
        - PolicyName: Own
          PolicyDocument:
            Version: "2012-10-17"
            Statement:
              - Effect: Allow
                Action: s3:GetObject
                Resource: !Sub ${Bucket.Arn}/keys.json
              - !If
                - HasVendor
                - Effect: Allow
                  Action: secretsmanager:GetSecretValue
                  Resource: !Sub arn:${AWS::Partition}:secretsmanager:${AWS::Region}:${AWS::AccountId}:secret:${AWS::StackName}/cleantalk-??????
                - !Ref AWS::NoValue
              - !If
                - HasReputation
                - Effect: Allow
                  Action: secretsmanager:GetSecretValue
                  Resource: !Sub arn:${AWS::Partition}:secretsmanager:${AWS::Region}:${AWS::AccountId}:secret:${AWS::StackName}/reputation-??????
                - !Ref AWS::NoValue
              - !If
                - HasCountries
                - Effect: Allow
                  Action: s3:GetObject
                  Resource: !Sub ${Bucket.Arn}/country.mmdb
                - !Ref AWS::NoValue
              - Effect: Allow
                Action: [logs:CreateLogStream, logs:PutLogEvents]
                Resource: !GetAtt HttpLogs.Arn

  # The console's function

  ConsoleFunction:
    Type: AWS::Serverless::Function
    Metadata:
      BuildMethod: makefile
    Properties:
      Description: The moderators' console.
      CodeUri: .
      Handler: presend.lambdas.console.handler
      Runtime: python3.13
      Architectures: [x86_64]
      MemorySize: 1769
      Timeout: 29
      Role: !GetAtt ConsoleRole.Arn
      LoggingConfig:
        LogGroup: !Ref ConsoleLogs
      Environment:
        Variables:
          PRESEND_KEYS: !Sub s3://${Bucket}/keys.json
      Events:
        DeliverEvents:
          Type: Schedule
          Properties:
            Description: Publishes the events that SNS refused, and finishes what crashes left.
            Schedule: rate(5 minutes)
            State: !If [IsRecording, ENABLED, DISABLED]
            Input: '{"task": "deliver_events"}'

  ConsoleLogs:
    Type: AWS::Logs::LogGroup
    Properties:
      RetentionInDays: !Ref LogRetentionDays

  ConsoleRole:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Principal:
              Service: lambda.amazonaws.com
            Action: sts:AssumeRole
      ManagedPolicyArns: [!Ref SharedPolicy]
      Policies:
        - PolicyName: Own
          PolicyDocument:
            Version: "2012-10-17"
            Statement:
              - Effect: Allow
                Action: s3:GetObject
                Resource:
                  - !Sub ${Bucket.Arn}/keys.json
                  - !Sub ${Bucket.Arn}/word_history.json
              - Effect: Allow
                Action: s3:PutObject
                Resource:
                  - !Sub ${Bucket.Arn}/word_history.json
                  - !Sub ${Bucket.Arn}/live.json
                  - !Sub ${Bucket.Arn}/versions/*
                  - !Sub ${Bucket.Arn}/files/*
              - Effect: Allow
                Action: dynamodb:BatchGetItem
                Resource: !GetAtt ReviewTable.Arn
              - Effect: Allow
                Action: dynamodb:Query
                Resource: !Sub ${ReviewTable.Arn}/index/lanes
              - Effect: Allow
                Action: [logs:CreateLogStream, logs:PutLogEvents]
                Resource: !GetAtt ConsoleLogs.Arn

  # Queue mode. The queues exist whatever QueueMode is, so that no deploy destroys a message.

  MessageQueue:
    Type: AWS::SQS::Queue
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    Properties:
      SqsManagedSseEnabled: true
      # Six times the function's timeout, as AWS advises.
      VisibilityTimeout: 360
      RedrivePolicy:
        deadLetterTargetArn: !GetAtt DeadLetterQueue.Arn
        maxReceiveCount: 5

  ResultQueue:
    Type: AWS::SQS::Queue
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    Properties:
      # A result lists every match, so it can be far larger than its message.
      MaximumMessageSize: 1048576
      SqsManagedSseEnabled: true

  DeadLetterQueue:
    Type: AWS::SQS::Queue
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    Properties:
      SqsManagedSseEnabled: true
      MessageRetentionPeriod: 1209600

  QueueFunction:
    Type: AWS::Serverless::Function
    Condition: HasQueue
    Metadata:
      BuildMethod: makefile
    Properties:
      Description: Checks chat messages from a queue.
      CodeUri: .
      Handler: presend.lambdas.queue.handler
      Runtime: python3.13
      Architectures: [x86_64]
      MemorySize: !Ref MemorySize
      Timeout: 60
      Role: !GetAtt QueueRole.Arn
      LoggingConfig:
        LogGroup: !Ref QueueLogs
      Environment:
        Variables:
          PRESEND_RESULTS_QUEUE: !Ref ResultQueue
      Events:
        Messages:
          Type: SQS
          Properties:
            Queue: !GetAtt MessageQueue.Arn
            BatchSize: 10
            FunctionResponseTypes: [ReportBatchItemFailures]
            # A backlog must not take all of the account's concurrency from the live checks.
            ScalingConfig:
              MaximumConcurrency: 50

  QueueLogs:
    Type: AWS::Logs::LogGroup
    Condition: HasQueue
    Properties:
      RetentionInDays: !Ref LogRetentionDays

  QueueRole:
    Type: AWS::IAM::Role
    Condition: HasQueue
    Properties:
      AssumeRolePolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Principal:
              Service: lambda.amazonaws.com
            Action: sts:AssumeRole
      ManagedPolicyArns: [!Ref SharedPolicy]
      Policies:
        - PolicyName: Own
          PolicyDocument:
            Version: "2012-10-17"
            Statement:
              - Effect: Allow
                Action: [sqs:ReceiveMessage, sqs:DeleteMessage, sqs:GetQueueAttributes]
                Resource: !GetAtt MessageQueue.Arn
              - Effect: Allow
                Action: sqs:SendMessage
                Resource: !GetAtt ResultQueue.Arn
              - !If
                - HasVendor
                - Effect: Allow
                  Action: secretsmanager:GetSecretValue
                  Resource: !Sub arn:${AWS::Partition}:secretsmanager:${AWS::Region}:${AWS::AccountId}:secret:${AWS::StackName}/cleantalk-??????
                - !Ref AWS::NoValue
              - !If
                - HasReputation
                - Effect: Allow
                  Action: secretsmanager:GetSecretValue
                  Resource: !Sub arn:${AWS::Partition}:secretsmanager:${AWS::Region}:${AWS::AccountId}:secret:${AWS::StackName}/reputation-??????
                - !Ref AWS::NoValue
              - !If
                - HasCountries
                - Effect: Allow
                  Action: s3:GetObject
                  Resource: !Sub ${Bucket.Arn}/country.mmdb
                - !Ref AWS::NoValue
              - Effect: Allow
                Action: [logs:CreateLogStream, logs:PutLogEvents]
                Resource: !GetAtt QueueLogs.Arn

  # Photos

  ImageFunction:
    Type: AWS::Serverless::Function
    Condition: HasImages
    Metadata:
      BuildMethod: makefile
    Properties:
      Description: Checks photos.
      CodeUri: .
      Handler: presend.lambdas.image.handler
      Runtime: python3.13
      Architectures: [x86_64]
      # Room for the largest photo, decoded, beside a local model.
      MemorySize: 2048
      Timeout: 29
      Role: !GetAtt ImageRole.Arn
      LoggingConfig:
        LogGroup: !Ref ImageLogs
      Environment:
        Variables:
          PRESEND_KEYS: !Sub s3://${Bucket}/keys.json
          PRESEND_IMAGE_PROVIDER: !If [UsesLocalModel, !Sub "s3://${Bucket}/image-model", !Ref ImageProvider]
          PRESEND_MEDIA_ORIGINS: !If [HasMediaBucket, !Sub "${MediaOrigins},s3://${MediaBucket}", !Ref MediaOrigins]
          PRESEND_VISION_KEY: !If [UsesVision, !Sub "secretsmanager:${AWS::StackName}/vision", ""]

  ImageLogs:
    Type: AWS::Logs::LogGroup
    Condition: HasImages
    Properties:
      RetentionInDays: !Ref LogRetentionDays

  ImageRole:
    Type: AWS::IAM::Role
    Condition: HasImages
    Properties:
      AssumeRolePolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Principal:
              Service: lambda.amazonaws.com
            Action: sts:AssumeRole
      ManagedPolicyArns: [!Ref SharedPolicy]
      Policies:
        - PolicyName: Own
          PolicyDocument:
            Version: "2012-10-17"
            Statement:
              - Effect: Allow
                Action: s3:GetObject
                Resource: !Sub ${Bucket.Arn}/keys.json
              # This action has no resource of its own.
              - !If
                - UsesRekognition
                - Effect: Allow
                  Action: rekognition:DetectModerationLabels
                  Resource: "*"
                - !Ref AWS::NoValue
              - !If
                - UsesVision
                - Effect: Allow
                  Action: secretsmanager:GetSecretValue
                  Resource: !Sub arn:${AWS::Partition}:secretsmanager:${AWS::Region}:${AWS::AccountId}:secret:${AWS::StackName}/vision-??????
                - !Ref AWS::NoValue
              - !If
                - UsesLocalModel
                - Effect: Allow
                  Action: s3:GetObject
                  Resource: !Sub ${Bucket.Arn}/image-model/*
                - !Ref AWS::NoValue
              - !If
                - HasMediaBucket
                - Effect: Allow
                  Action: s3:GetObject
                  Resource: !Sub arn:${AWS::Partition}:s3:::${MediaBucket}/*
                - !Ref AWS::NoValue
              - !If
                - HasReputation
                - Effect: Allow
                  Action: secretsmanager:GetSecretValue
                  Resource: !Sub arn:${AWS::Partition}:secretsmanager:${AWS::Region}:${AWS::AccountId}:secret:${AWS::StackName}/reputation-??????
                - !Ref AWS::NoValue
              - !If
                - HasCountries
                - Effect: Allow
                  Action: s3:GetObject
                  Resource: !Sub ${Bucket.Arn}/country.mmdb
                - !Ref AWS::NoValue
              - Effect: Allow
                Action: [logs:CreateLogStream, logs:PutLogEvents]
                Resource: !GetAtt ImageLogs.Arn

  # The gateway
  #
  # These are plain ApiGatewayV2 resources throughout. AWS::Serverless::HttpApi can't make an
  # authorizer conditional, and its OpenAPI import deletes routes declared beside it on update.

  Api:
    Type: AWS::ApiGatewayV2::Api
    Properties:
      Name: !Ref AWS::StackName
      ProtocolType: HTTP
      CorsConfiguration: !If
        - HasCors
        - AllowOrigins: !Split [",", !Ref CorsOrigins]
          AllowMethods: [GET, POST, DELETE]
          AllowHeaders: [authorization, content-type, if-none-match, x-api-key]
          ExposeHeaders: [retry-after, x-request-id]
          MaxAge: 3600
        - !Ref AWS::NoValue

  Stage:
    Type: AWS::ApiGatewayV2::Stage
    Properties:
      ApiId: !Ref Api
      StageName: $default
      AutoDeploy: true
      DefaultRouteSettings:
        ThrottlingRateLimit: !Ref ThrottleRate
        ThrottlingBurstLimit: !Ref ThrottleBurst
      AccessLogSettings:
        DestinationArn: !GetAtt AccessLogs.Arn
        # No path, query string, header or body: they can hold members, keys and message text.
        Format: >-
          {"requestId": "$context.requestId", "time": "$context.requestTime",
          "route": "$context.routeKey", "status": "$context.status",
          "latencyMs": "$context.responseLatency", "error": "$context.error.responseType",
          "authorizerError": "$context.authorizer.error"}

  AccessLogs:
    Type: AWS::Logs::LogGroup
    Properties:
      RetentionInDays: !Ref LogRetentionDays

  HttpIntegration:
    Type: AWS::ApiGatewayV2::Integration
    Properties:
      ApiId: !Ref Api
      IntegrationType: AWS_PROXY
      IntegrationUri: !Sub
        - arn:${AWS::Partition}:apigateway:${AWS::Region}:lambda:path/2015-03-31/functions/${Alias}/invocations
        - Alias: !Ref HttpFunction.Alias
      PayloadFormatVersion: "2.0"

  HttpPermission:
    Type: AWS::Lambda::Permission
    Properties:
      Action: lambda:InvokeFunction
      FunctionName: !Ref HttpFunction.Alias
      Principal: apigateway.amazonaws.com
      SourceArn: !Sub arn:${AWS::Partition}:execute-api:${AWS::Region}:${AWS::AccountId}:${Api}/*

  # The function routes these itself and checks API keys. There is one route to a method because
  # ANY would also take CORS preflights away from the gateway.

  GetRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /{proxy+}
      Target: !Sub integrations/${HttpIntegration}

  PostRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /{proxy+}
      Target: !Sub integrations/${HttpIntegration}

  DeleteRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: DELETE /{proxy+}
      Target: !Sub integrations/${HttpIntegration}

  ConsoleIntegration:
    Type: AWS::ApiGatewayV2::Integration
    Properties:
      ApiId: !Ref Api
      IntegrationType: AWS_PROXY
      IntegrationUri: !Sub arn:${AWS::Partition}:apigateway:${AWS::Region}:lambda:path/2015-03-31/functions/${ConsoleFunction.Arn}/invocations
      PayloadFormatVersion: "2.0"

  ConsolePermission:
    Type: AWS::Lambda::Permission
    Properties:
      Action: lambda:InvokeFunction
      FunctionName: !Ref ConsoleFunction
      Principal: apigateway.amazonaws.com
      SourceArn: !Sub arn:${AWS::Partition}:execute-api:${AWS::Region}:${AWS::AccountId}:${Api}/*

  ConsolePageRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /console
      Target: !Sub integrations/${ConsoleIntegration}

  ConsoleGetRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /console/{proxy+}
      Target: !Sub integrations/${ConsoleIntegration}

  ConsolePostRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /console/{proxy+}
      Target: !Sub integrations/${ConsoleIntegration}

  # Without an image provider, these take the proxy routes, and the answer says that none is set.

  ImageIntegration:
    Type: AWS::ApiGatewayV2::Integration
    Condition: HasImages
    Properties:
      ApiId: !Ref Api
      IntegrationType: AWS_PROXY
      IntegrationUri: !Sub arn:${AWS::Partition}:apigateway:${AWS::Region}:lambda:path/2015-03-31/functions/${ImageFunction.Arn}/invocations
      PayloadFormatVersion: "2.0"

  ImagePermission:
    Type: AWS::Lambda::Permission
    Condition: HasImages
    Properties:
      Action: lambda:InvokeFunction
      FunctionName: !Ref ImageFunction
      Principal: apigateway.amazonaws.com
      SourceArn: !Sub arn:${AWS::Partition}:execute-api:${AWS::Region}:${AWS::AccountId}:${Api}/*

  CheckImageRoute:
    Type: AWS::ApiGatewayV2::Route
    Condition: HasImages
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /v1/check/image
      Target: !Sub integrations/${ImageIntegration}

  ScoreImageRoute:
    Type: AWS::ApiGatewayV2::Route
    Condition: HasImages
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /antispam/scoreImage
      Target: !Sub integrations/${ImageIntegration}

  ModerationsRoute:
    Type: AWS::ApiGatewayV2::Route
    Condition: HasImages
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /v1/moderations
      Target: !Sub integrations/${ImageIntegration}

  ConsolePhotoRoute:
    Type: AWS::ApiGatewayV2::Route
    Condition: HasImages
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /console/api/photos/{case_id}
      Target: !Sub integrations/${ImageIntegration}

  # Without an issuer, /app requests take the proxy routes, carry no claims, and are refused.

  JwtAuthorizer:
    Type: AWS::ApiGatewayV2::Authorizer
    Condition: HasJwt
    Properties:
      ApiId: !Ref Api
      Name: members
      AuthorizerType: JWT
      IdentitySource: [$request.header.Authorization]
      JwtConfiguration:
        Issuer: !Ref JwtIssuer
        Audience: !Split [",", !Ref JwtAudience]

  AppClassifyRoute:
    Type: AWS::ApiGatewayV2::Route
    Condition: HasJwt
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /app/classify
      AuthorizationType: JWT
      AuthorizerId: !Ref JwtAuthorizer
      Target: !Sub integrations/${HttpIntegration}

  AppCheckRoute:
    Type: AWS::ApiGatewayV2::Route
    Condition: HasJwt
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /app/v1/check
      AuthorizationType: JWT
      AuthorizerId: !Ref JwtAuthorizer
      Target: !Sub integrations/${HttpIntegration}

  AppDeviceModelRoute:
    Type: AWS::ApiGatewayV2::Route
    Condition: HasJwt
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /app/v1/device-model
      AuthorizationType: JWT
      AuthorizerId: !Ref JwtAuthorizer
      Target: !Sub integrations/${HttpIntegration}

  AppAppealRoute:
    Type: AWS::ApiGatewayV2::Route
    Condition: HasJwt
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /app/v1/appeals
      AuthorizationType: JWT
      AuthorizerId: !Ref JwtAuthorizer
      Target: !Sub integrations/${HttpIntegration}

  AppAppealListRoute:
    Type: AWS::ApiGatewayV2::Route
    Condition: HasJwt
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /app/v1/appeals
      AuthorizationType: JWT
      AuthorizerId: !Ref JwtAuthorizer
      Target: !Sub integrations/${HttpIntegration}

  AppAppealOutcomeRoute:
    Type: AWS::ApiGatewayV2::Route
    Condition: HasJwt
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /app/v1/appeals/{case_id}
      AuthorizationType: JWT
      AuthorizerId: !Ref JwtAuthorizer
      Target: !Sub integrations/${HttpIntegration}

  # Alarms and the dashboard. docs/operations.md says what to do about each.

  # Not encrypted, since CloudWatch can't use the AWS-managed key. An alarm holds no chat.
  AlarmTopic:
    Type: AWS::SNS::Topic

  AlarmSubscription:
    Type: AWS::SNS::Subscription
    Condition: HasAlarmEmail
    Properties:
      TopicArn: !Ref AlarmTopic
      Protocol: email
      Endpoint: !Ref AlarmEmail

  # The gateway's own metrics take in the console, whose slow or failed requests delay no check.
  # The first two filters give each other request a 1 or a 0, so their average is a share.

  FailedFilter:
    Type: AWS::Logs::MetricFilter
    Properties:
      LogGroupName: !Ref AccessLogs
      FilterPattern: >-
        { $.status = "5*" && $.route != "GET /console" && $.route != "GET /console/api/photos/{case_id}"
        && $.route != "GET /console/{proxy+}" && $.route != "POST /console/{proxy+}" }
      MetricTransformations:
        - MetricNamespace: !Sub presend/${AWS::StackName}
          MetricName: ApiErrors
          MetricValue: "1"

  AnsweredFilter:
    Type: AWS::Logs::MetricFilter
    Properties:
      LogGroupName: !Ref AccessLogs
      FilterPattern: >-
        { $.status != "5*" && $.route != "GET /console" && $.route != "GET /console/api/photos/{case_id}"
        && $.route != "GET /console/{proxy+}" && $.route != "POST /console/{proxy+}" }
      MetricTransformations:
        - MetricNamespace: !Sub presend/${AWS::StackName}
          MetricName: ApiErrors
          MetricValue: "0"

  LatencyFilter:
    Type: AWS::Logs::MetricFilter
    Properties:
      LogGroupName: !Ref AccessLogs
      FilterPattern: >-
        { $.latencyMs != "-" && $.route != "GET /console" && $.route != "GET /console/api/photos/{case_id}"
        && $.route != "GET /console/{proxy+}" && $.route != "POST /console/{proxy+}"
        && $.route != "POST /v1/check/image" && $.route != "POST /antispam/scoreImage"
        && $.route != "POST /v1/moderations" && $.route != "GET /app/v1/device-model" }
      MetricTransformations:
        - MetricNamespace: !Sub presend/${AWS::StackName}
          MetricName: ApiLatency
          MetricValue: $.latencyMs
          Unit: Milliseconds

  ErrorsAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Over 1% of requests get a 5xx, so messages are going unchecked.
      Namespace: !Sub presend/${AWS::StackName}
      MetricName: ApiErrors
      Statistic: Average
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0.01
      Period: 60
      DatapointsToAlarm: 3
      EvaluationPeriods: 5
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]

  LatencyAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: The 99th percentile is over 200 ms.
      Namespace: !Sub presend/${AWS::StackName}
      MetricName: ApiLatency
      ExtendedStatistic: p99
      # With little traffic, cold starts are most likely and samples are fewest.
      EvaluateLowSampleCountPercentile: evaluate
      ComparisonOperator: GreaterThanThreshold
      Threshold: 200
      Period: 300
      DatapointsToAlarm: 2
      EvaluationPeriods: 3
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]

  ThrottlesAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Lambda is refusing checks for lack of concurrency.
      Namespace: AWS/Lambda
      MetricName: Throttles
      Dimensions: [{Name: FunctionName, Value: !Ref HttpFunction}]
      Statistic: Sum
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      Period: 60
      DatapointsToAlarm: 2
      EvaluationPeriods: 5
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]

  # An HTTP API has no metric of its own for the 429s that it answers.
  GatewayThrottlesFilter:
    Type: AWS::Logs::MetricFilter
    Properties:
      LogGroupName: !Ref AccessLogs
      FilterPattern: '{ $.status = "429" }'
      MetricTransformations:
        - MetricNamespace: !Sub presend/${AWS::StackName}
          MetricName: GatewayThrottles
          MetricValue: "1"

  GatewayThrottlesAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: The gateway is refusing requests past ThrottleRate.
      Namespace: !Sub presend/${AWS::StackName}
      MetricName: GatewayThrottles
      Statistic: Sum
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      Period: 60
      DatapointsToAlarm: 2
      EvaluationPeriods: 5
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]

  # The gateway may neither log nor count a flood of 429s, so this watches what it lets through.
  NearThrottleAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Traffic is over 80% of ThrottleRate.
      Metrics:
        - Id: requests
          ReturnData: false
          MetricStat:
            Metric:
              Namespace: AWS/ApiGateway
              MetricName: Count
              Dimensions: [{Name: ApiId, Value: !Ref Api}]
            Period: 60
            Stat: Sum
        - Id: share
          Label: Share of ThrottleRate
          Expression: !Sub requests / 60 / ${ThrottleRate}
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0.8
      DatapointsToAlarm: 2
      EvaluationPeriods: 5
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]

  ReloadFailuresAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: The bundle or the keys can't be reloaded.
      Namespace: presend
      MetricName: ReloadFailures
      Dimensions: [{Name: service, Value: !Ref "AWS::StackName"}]
      Statistic: Sum
      Period: 300
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      DatapointsToAlarm: 2
      EvaluationPeriods: 3
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]

  StoreFailuresAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: The review store is failing, so nothing is recorded.
      Namespace: presend
      MetricName: StoreFailures
      Dimensions: [{Name: service, Value: !Ref "AWS::StackName"}]
      Statistic: Sum
      Period: 300
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      DatapointsToAlarm: 2
      EvaluationPeriods: 3
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]

  ProviderFailuresAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: A provider is failing, so photos get errors or text goes without its opinion.
      Namespace: presend
      MetricName: ProviderFailures
      Dimensions: [{Name: service, Value: !Ref "AWS::StackName"}]
      Statistic: Sum
      Period: 300
      ComparisonOperator: GreaterThanThreshold
      # A new copy of a function is often late with its first call.
      Threshold: 10
      DatapointsToAlarm: 2
      EvaluationPeriods: 3
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]

  UndeliveredEventsAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: The backend is not hearing of restrictions.
      Namespace: presend
      MetricName: UndeliveredEvents
      Dimensions: [{Name: service, Value: !Ref "AWS::StackName"}]
      Statistic: Sum
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      Period: 300
      DatapointsToAlarm: 2
      EvaluationPeriods: 3
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]

  DeadLettersAlarm:
    Type: AWS::CloudWatch::Alarm
    Condition: HasQueue
    Properties:
      AlarmDescription: Messages in the dead-letter queue were never checked.
      Namespace: AWS/SQS
      MetricName: ApproximateNumberOfMessagesVisible
      Dimensions: [{Name: QueueName, Value: !GetAtt DeadLetterQueue.QueueName}]
      Statistic: Maximum
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      Period: 300
      DatapointsToAlarm: 1
      EvaluationPeriods: 1
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]

  FlaggedShareAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: The share of messages that are flagged has left its usual range.
      Metrics:
        - Id: passed
          ReturnData: false
          MetricStat:
            Metric:
              Namespace: presend
              MetricName: Appropriate
              Dimensions: [{Name: service, Value: !Ref "AWS::StackName"}]
            Period: 900
            Stat: Sum
        - Id: doubted
          ReturnData: false
          MetricStat:
            Metric:
              Namespace: presend
              MetricName: PotentiallyInappropriate
              Dimensions: [{Name: service, Value: !Ref "AWS::StackName"}]
            Period: 900
            Stat: Sum
        - Id: matched
          ReturnData: false
          MetricStat:
            Metric:
              Namespace: presend
              MetricName: Inappropriate
              Dimensions: [{Name: service, Value: !Ref "AWS::StackName"}]
            Period: 900
            Stat: Sum
        - Id: flagged
          ReturnData: false
          Expression: FILL(doubted, 0) + FILL(matched, 0)
        - Id: checked
          ReturnData: false
          Expression: FILL(passed, 0) + flagged
        # A share of a few messages is noise, so it gives no data point.
        - Id: share
          Label: Percent flagged
          Expression: IF(checked >= 200, 100 * flagged / checked)
        - Id: usual
          Expression: ANOMALY_DETECTION_BAND(share, 4)
      ThresholdMetricId: usual
      ComparisonOperator: LessThanLowerOrGreaterThanUpperThreshold
      EvaluationPeriods: 2
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]

  Dashboard:
    Type: AWS::CloudWatch::Dashboard
    Properties:
      DashboardName: !Sub ${AWS::StackName}-${AWS::Region}
      DashboardBody: !Sub |
        {"widgets": [
          {"type": "metric", "width": 8, "height": 6, "properties": {
            "title": "Requests", "region": "${AWS::Region}", "stat": "Sum", "period": 60, "metrics": [
              ["AWS/ApiGateway", "Count", "ApiId", "${Api}"],
              ["AWS/ApiGateway", "4xx", "ApiId", "${Api}"],
              ["AWS/ApiGateway", "5xx", "ApiId", "${Api}"]]}},
          {"type": "metric", "width": 8, "height": 6, "properties": {
            "title": "Latency in ms", "region": "${AWS::Region}", "stat": "p99", "period": 60, "metrics": [
              ["presend/${AWS::StackName}", "ApiLatency", {"label": "p99 at the gateway"}],
              ["presend/${AWS::StackName}", "ApiLatency", {"stat": "p50", "label": "p50 at the gateway"}],
              ["presend", "Latency", "service", "${AWS::StackName}", {"label": "p99 in the function"}]]}},
          {"type": "metric", "width": 8, "height": 6, "properties": {
            "title": "The function", "region": "${AWS::Region}", "stat": "Sum", "period": 60, "metrics": [
              ["AWS/Lambda", "ConcurrentExecutions", "FunctionName", "${HttpFunction}", {"stat": "Maximum"}],
              ["AWS/Lambda", "Throttles", "FunctionName", "${HttpFunction}"],
              ["AWS/Lambda", "Errors", "FunctionName", "${HttpFunction}"]]}},
          {"type": "metric", "width": 8, "height": 6, "properties": {
            "title": "Verdicts", "region": "${AWS::Region}", "stat": "Sum", "period": 60, "metrics": [
              ["presend", "Appropriate", "service", "${AWS::StackName}"],
              ["presend", "PotentiallyInappropriate", "service", "${AWS::StackName}"],
              ["presend", "Inappropriate", "service", "${AWS::StackName}"]]}},
          {"type": "metric", "width": 8, "height": 6, "properties": {
            "title": "Verdicts by bundle", "region": "${AWS::Region}", "stat": "Sum", "period": 60, "metrics": [
              [{"expression": "SEARCH('{presend,bundle,service} service=\"${AWS::StackName}\" (MetricName=\"Appropriate\" OR MetricName=\"PotentiallyInappropriate\" OR MetricName=\"Inappropriate\")', 'Sum', 60)"}]]}},
          {"type": "metric", "width": 8, "height": 6, "properties": {
            "title": "Shadow", "region": "${AWS::Region}", "stat": "Sum", "period": 60, "metrics": [
              ["presend", "ShadowChecks", "service", "${AWS::StackName}"],
              ["presend", "ShadowDisagreements", "service", "${AWS::StackName}"],
              ["presend", "ShadowNewlyFlagged", "service", "${AWS::StackName}"],
              ["presend", "ShadowFailures", "service", "${AWS::StackName}"]]}},
          {"type": "metric", "width": 8, "height": 6, "properties": {
            "title": "Faults", "region": "${AWS::Region}", "stat": "Sum", "period": 60, "metrics": [
              ["presend", "ReloadFailures", "service", "${AWS::StackName}"],
              ["presend", "StoreFailures", "service", "${AWS::StackName}"],
              ["presend", "UndeliveredEvents", "service", "${AWS::StackName}"]]}},
          {"type": "metric", "width": 8, "height": 6, "properties": {
            "title": "Providers", "region": "${AWS::Region}", "stat": "Sum", "period": 60, "metrics": [
              ["presend", "VendorChecks", "service", "${AWS::StackName}"],
              ["presend", "VendorDisagreements", "service", "${AWS::StackName}"],
              ["presend", "ProviderFailures", "service", "${AWS::StackName}"]]}},
          {"type": "metric", "width": 8, "height": 6, "properties": {
            "title": "Queue mode", "region": "${AWS::Region}", "stat": "Sum", "period": 60, "metrics": [
              ["presend", "FailedMessages", "service", "${AWS::StackName}"],
              ["presend", "PoisonMessages", "service", "${AWS::StackName}"]]}}
        ]}

Outputs:
  ApiUrl:
    Description: Base URL of the API.
    Value: !GetAtt Api.ApiEndpoint
  BucketUri:
    Description: What to give presend publish, rollback, versions and keys.
    Value: !Sub s3://${Bucket}
  ConsoleUrl:
    Description: The moderators' console.
    Value: !Sub ${Api.ApiEndpoint}/console
  StoreName:
    Description: What to give presend export --store.
    Value: !Ref ReviewTable
  EventTopicArn:
    Description: Subscribe your backend to hear of warnings and restrictions.
    Value: !Ref EventTopic
  MessageQueueUrl:
    Condition: HasQueue
    Description: Send messages here.
    Value: !Ref MessageQueue
  ResultQueueUrl:
    Condition: HasQueue
    Description: Read their results here.
    Value: !Ref ResultQueue
  DeadLetterQueueUrl:
    Condition: HasQueue
    Description: Messages that could not be checked.
    Value: !Ref DeadLetterQueue
  AlarmTopicArn:
    Description: Subscribe your pager to hear of alarms.
    Value: !Ref AlarmTopic
  FunctionName:
    Description: The function behind the API.
    Value: !Ref HttpFunction
  FunctionLogGroup:
    Description: The function's logs.
    Value: !Ref HttpLogs
  AccessLogGroup:
    Description: The gateway's access logs.
    Value: !Ref AccessLogs
